using System.Diagnostics;
using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Calls of helpers, local functions and other terms. The callee's body is read afresh for each call, with its parameters standing for
/// that call's arguments, and gets a copy of its own. The copy does not take a number that depends on a selection.
/// </summary>
internal sealed class CallLowering(TermContext term)
{
    private const int MostCalls = 200;
    private int _frames;

    public List<PlacedCopy> Copies { get; } = [];

    public bool IsHelper(IInvocationOperation call) =>
        call is { Syntax: InvocationExpressionSyntax, TargetMethod.MethodKind: not MethodKind.DelegateInvoke }
        && !term.Dependence.Has(call.Instance) && term.Problem.DeclarationOf(call.TargetMethod) is not null;

    /// <summary>The frame of the term itself.</summary>
    public Frame Start(MethodDeclarationSyntax syntax)
    {
        IMethodSymbol method = term.Declared.Method.OriginalDefinition;
        var receiver = new Receiver("", default, IsProblem: true);
        var frame = new Frame(method, syntax, BodyChecks.Bind(term, syntax))
        {
            Placement = Placement.Of(term, method, syntax, isOnProblem: true, caller: null),
            Receiver = receiver,
            Context = Context(term.Declared.Method, syntax, receiver),
        };
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            int? block = term.Declared.Model.Arguments[parameter.Ordinal];
            if (block is not null)
                frame.Handles[parameter] = new Handle(block.Value, IsWhole: !frame.IsWritten(parameter));
            if (!frame.IsWritten(parameter))
                frame.ArgumentKeys[parameter] = block is null ? Leaf.Repetition : $"#{block}";
        }

        frame.Dependence = FixedCounts.Analyze(term, frame, frame.Handles.Keys);
        Enter(frame);
        return frame;
    }

    public Polynomial ForNumber(IInvocationOperation call)
    {
        (Callee callee, Frame frame, Locals locals, string key) = Prepare(call);
        if (frame.Method.ReturnType.AsNumber() is null)
            throw term.Refuse(
                call.Syntax, $"'{callee.Method.Name}' must return int, long, float, double, decimal, BigInteger or Rational");
        return term.Region.Call(key, () =>
        {
            Polynomial? value = null;
            WriteAsStatement(call, callee, frame, locals, leave => value = ReadNumber(leave));
            return value!;
        }).SeenAt(call.Syntax);
    }

    /// <summary>A call that a constraint needs to be true.</summary>
    public void ForCondition(IInvocationOperation call)
    {
        (Callee callee, Frame frame, Locals locals, _) = Prepare(call);
        if (frame.Method.ReturnType.SpecialType != SpecialType.System_Boolean)
            throw term.Refuse(call.Syntax, $"'{callee.Method.Name}' must return bool");
        WriteAsStatement(call, callee, frame, locals, leave => new ConditionLowering(term, leave).ReadBody());
    }

    /// <summary>A call that gives a selection or a vector sum. It stays where it is in the copy, under another name.</summary>
    public Handle ForHandle(IInvocationOperation call)
    {
        (Callee callee, Frame frame, Locals locals, _) = Prepare(call);
        HashSet<Handle> results = [];
        Script body = Read(frame, locals, () => new StatementLowering(term, frame.Body, (value, _) =>
        {
            results.Add(term.Selections.Read(value) with { IsWhole = false });
            term.Script.Add(CodeCopier.Statement("return ", value.Syntax, ";", frame.Edits));
        }).Lower());
        if (results.Count != 1 || frame.Shared.Count > 0)
            throw term.Refuse(call.Syntax, "A helper that returns a selection must keep to one block, and take no sums");
        Write(call, callee, frame, body, returns: HelperSignature.StandIn(frame.Method.ReturnType));
        return results.Single();
    }

    /// <summary>Reads the current frame's body, which gives a number.</summary>
    /// <param name="leave">Writes the jump for a <c>return</c> that is not the last statement.</param>
    public Polynomial ReadNumber(Action leave)
    {
        (Frame frame, Paths paths) = (term.Frame, new(term));
        new StatementLowering(term, frame.Body, (value, isLast) =>
        {
            paths.Leave(Branches.Label("return", value.Syntax), term.Expressions.Lower(value));
            if (isLast)
                return;
            leave();
            frame.MayHaveReturned = true;
        }).Lower();
        return paths.JoinValues(frame.Syntax);
    }

    private static string Tuple(IEnumerable<string> parts) => parts.ToArray() switch
    {
        [] => "",
        [var only] => only,
        var several => $"({string.Join(", ", several)})",
    };

    private string Context(IMethodSymbol method, SyntaxNode syntax, Receiver receiver)
    {
        string directives =
            string.Concat(ScopeReader.Namespaces(term.Problem, syntax).SelectMany(level => level.Directives.Prepend(level.Name)));

        // A type argument may be a type parameter of the caller, which only the caller's context settles.
        bool isOpen = term.Frame is not null
            && (method.IsGenericMethod || (method.ContainingType.IsGenericType && !receiver.IsProblem));
        string arguments = isOpen ? string.Join(",", method.TypeArguments.Select(type => type.Code())) + term.Frame!.Context : "";
        return $"{directives} {method.ContainingType.Code()} {arguments} {receiver.Key}";
    }

    private (Callee Callee, Frame Frame, Locals Locals, string Key) Prepare(IInvocationOperation call)
    {
        var callee = Callee.Of(term, call);
        _frames++;
        if (_frames > MostCalls)
            throw term.TooComplex(call.Syntax, $"makes more than {MostCalls} calls of helpers");
        Frame frame = CreateFrame(call, callee);
        term.Slots.Reserve(frame.Syntax);

        (IParameterSymbol Parameter, IArgumentOperation Argument)[] arguments =
            [.. call.Arguments.Select(argument => (frame.Method.Parameters[argument.Parameter!.Ordinal], argument))];
        IParameterSymbol[] dependent =
            [.. arguments.Where(entry => term.Dependence.Has(entry.Argument)).Select(entry => entry.Parameter)];

        // A number that depends on a selection is followed as a polynomial. Every other argument is handed to the copy.
        Dictionary<IParameterSymbol, Polynomial> numbers = new(SymbolEqualityComparer.Default);
        foreach ((IParameterSymbol parameter, IArgumentOperation argument) in arguments)
        {
            if (term.Dependence.Has(argument) && parameter.Type.AsNumber() is not null)
                numbers[parameter] = term.Expressions.Lower(argument.Value);
            else
                BindCopied(frame, parameter, argument);
        }

        frame.Dependence = FixedCounts.Analyze(term, frame, dependent.Concat(frame.Enclosing?.Dependence.Symbols ?? []));
        foreach ((IParameterSymbol parameter, IArgumentOperation argument) in arguments)
        {
            // The callee itself adds a sum to this one.
            if (!frame.Dependence.Has(parameter) || term.Dependence.Has(argument))
                continue;
            bool isGivenNumber = argument.ArgumentKind == ArgumentKind.Explicit && parameter.Type.AsNumber() is not null;
            if (!isGivenNumber)
                throw term.Refuse(
                    call.Syntax, $"'{callee.Method.Name}' sets '{parameter.Name}' from a selection, so let it use a local for that");
            numbers[parameter] = term.Expressions.Lower(argument.Value);
        }

        // A local function also sees its caller's variables.
        Locals locals = numbers.Aggregate(
            frame.Enclosing is null ? new Locals() : term.Locals!, (bound, next) => bound.With(next.Key, next.Value));
        IEnumerable<string> copied = arguments.Where(entry => !numbers.ContainsKey(entry.Parameter))
            .Select(entry => $"{entry.Parameter.Ordinal} {KeyOf(entry.Argument)}");
        return (callee, frame, locals, KeyOfCall(frame, locals, copied));
    }

    // Calls with equal keys give equal values, so the second needs no copy. The key only looks that up, and is never written out.
    private string KeyOfCall(Frame frame, Locals locals, IEnumerable<string> copiedArguments)
    {
        string inputs = string.Join("|", locals.Variables.Select(variable => locals[variable]?.Key).Concat(copiedArguments));

        // A method can see only members change between two calls. A local function sees its caller's locals change too.
        string moment = frame.Enclosing is null ? term.Keys.Acts : term.Keys.Moment;
        return $"{frame.Syntax.SyntaxTree.FilePath} {frame.Syntax.SpanStart} {frame.Context} {moment} {inputs}";
    }

    private Frame CreateFrame(IInvocationOperation call, Callee callee)
    {
        Frame caller = term.Frame;
        var site = new HelperCall(term.Name, call.Syntax, callee.Syntax, caller.Call);
        if (callee.Syntax is not MethodDeclarationSyntax method)
        {
            Frame enclosing = caller.Owner(callee.Method.Locations[0]);
            ILocalFunctionOperation function =
                enclosing.Body.Descendants().OfType<ILocalFunctionOperation>().First(local => local.Syntax == callee.Syntax);
            return new Frame(callee.Definition, callee.Syntax, function.Body!)
            {
                Caller = caller,
                Call = site,
                Enclosing = enclosing,
                Placement = enclosing.Placement,
                Receiver = enclosing.Receiver,
                Context = callee.Method.IsGenericMethod
                    ? Context(callee.Method, callee.Syntax, enclosing.Receiver)
                    : enclosing.Context,
                Number = _frames,
                Depth = term.Loops.Count,
                Loops = LoopSet.Through(term.Loops.Count),
            };
        }

        Receiver receiver = call.Instance switch
        {
            null => new Receiver("", default, IsProblem: false),
            IInstanceReferenceOperation => caller.Receiver,
            var other => new Receiver(term.Keys.Of(other), term.Variation.Of(other), IsProblem: false),
        };
        return new Frame(callee.Definition, method, BodyChecks.Bind(term, method))
        {
            Caller = caller,
            Call = site,
            Placement = Placement.Of(term, callee.Method, method, callee.IsOnProblem, caller.Placement),
            Receiver = receiver,
            Context = Context(callee.Method, method, receiver),
            Number = _frames,
            Depth = term.Loops.Count,
            Loops = term.Variation.Of(call),
        };
    }

    // An argument that the copy takes too.
    private void BindCopied(Frame frame, IParameterSymbol parameter, IArgumentOperation argument)
    {
        bool isKept = !frame.IsWritten(parameter);
        if (term.Dependence.Has(argument))
        {
            if (!SelectionReader.CanHold(parameter.Type))
                throw term.Refuse(
                    argument.Value.Syntax,
                    $"Parameter '{parameter.Name}' must be a number or a selection, to take what depends on one");
            Handle handle = term.Selections.Read(argument.Value);
            frame.Handles[parameter] = handle with { IsWhole = handle.IsWhole && isKept };
        }

        if (!isKept)
            return;
        frame.ArgumentKeys[parameter] = KeyOf(argument);
        frame.Variations[parameter] = term.Variation.Of(argument.Value);
    }

    // A parameter that is passed on as it is keeps its key, so that a sum is the same in a helper as it is in place.
    private string KeyOf(IArgumentOperation argument) => argument switch
    {
        { ArgumentKind: ArgumentKind.DefaultValue } =>
            $"default {argument.Parameter!.ContainingSymbol.ToDisplayString()} {argument.Parameter.Name}",
        _ when argument.Value.Variable() is { } variable && term.Frame.ArgumentKey(variable) is { } key => key,
        _ => $"({argument.Parameter!.Type.Code()} {term.Keys.Of(argument.Value)})",
    };

    // The body is read by a function that is given the way to write a jump out of the copy.
    private void WriteAsStatement(IInvocationOperation call, Callee callee, Frame frame, Locals locals, Action<Action> read)
    {
        List<Script> exits = [];
        Script body = Read(frame, locals, () => read(() => exits.Add(term.Script.Reserve())));

        // The copy hands back what it has computed for its callers.
        string results = Tuple(frame.Shared.Select(slot => slot.Name));
        exits.ForEach(exit => exit.Add(results.Length == 0 ? "return;" : $"return {results};"));
        if (results.Length > 0)
            body.Add($"return {results};");
        Write(call, callee, frame, body, returns: results.Length == 0 ? "void" : Tuple(frame.Shared.Select(slot => slot.Type)));
        term.Script.Add(
            CodeCopier.Statement(results.Length == 0 ? "" : $"{results} = ", call.Syntax, ";", term.Frame.Edits, canWrap: false));
    }

    private Script Read(Frame frame, Locals locals, Action read)
    {
        (Frame caller, Locals? before, Script body) = (term.Frame, term.Locals, new());
        term.Findings.Calls.Add(frame.Call!);
        term.Locals = locals;
        Enter(frame);
        term.Within(body, read, isCertain: true);
        Debug.Assert(term.Frame == frame && term.Loops.Count == frame.Depth, "A body closes the calls and loops that it opens.");
        (term.Frame, term.Locals) = (caller, before);
        return body;
    }

    private void Enter(Frame frame)
    {
        term.Frame = frame;
        Mutations.Check(term);
        BodyChecks.CheckCopyable(term);
        if (frame.Placement.IsMoved)
            new Qualifier(term).Apply();
    }

    private void Write(IInvocationOperation call, Callee callee, Frame frame, Script body, string returns)
    {
        var signature = new HelperSignature(term, call, callee, frame);
        term.Frame.Edits.Replace(call.Syntax, signature.Call());
        if (frame.Enclosing is not { } enclosing)
        {
            Copies.Add(frame.Placement.Place(term, signature.Method(returns, body)));
            return;
        }

        Script beside = enclosing.CopiesOf(frame.Method);
        beside.Add(signature.LocalFunction(returns));
        beside.Block().Add(body);
    }
}
