using System.Text;
using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>The statements of a term's generated copy. Each distinct sum and constant is computed once, into a local.</summary>
internal sealed class LeafTable
{
    private const int LongestText = 100;
    private readonly TermContext _term;
    private readonly string _directives;
    private readonly HashSet<string> _names;
    private readonly Dictionary<string, Leaf> _leaves = [];
    private readonly List<CopiedCode> _steps = [];

    // Counts the statements that may have changed a value, since the same text means the same number only between two of them.
    private int _epoch;

    // Whether one of them was more than a declaration, and so may have changed what even a member gives.
    private bool _hasActed;

    public LeafTable(TermContext term, MethodDeclarationSyntax syntax)
    {
        _term = term;
        _names =
        [
            .. syntax.DescendantTokens().Where(token => token.IsKind(SyntaxKind.IdentifierToken)).Select(token => token.ValueText),
        ];
        _directives =
            string.Concat(ScopeReader.Namespaces(term.Problem, syntax).SelectMany(level => level.Directives.Prepend(level.Name)));
        Builder = Names.Unused("problem", _names);
    }

    /// <summary>
    /// The name of the parameter that collects the products. Like every generated name here, it hides none of the user's.
    /// </summary>
    public string Builder { get; }

    public IReadOnlyList<CopiedCode> Steps => _steps;

    /// <summary>Tokens that the copy spells differently.</summary>
    public Dictionary<SyntaxToken, string> Edits { get; } = [];

    /// <summary>Copies code that does not depend on a selection, or that only names one.</summary>
    public void Copy(IOperation code, string before = "", string after = "")
    {
        _steps.Add(CodeCopier.Statement(before, code.Syntax, after, Edits));
        _hasActed |= code is not (IVariableDeclaratorOperation or IVariableDeclarationGroupOperation or ILocalFunctionOperation)
            || Mutations.Targets(code).Any();
        _epoch++;
    }

    public Leaf Sum(IOperation sum, string block) =>
        Intern(sum, "", block, name => CodeCopier.Statement($"var {name} = ", sum.Syntax, ";", Edits));

    public Coefficient Constant(IOperation constant, NumberType type, bool isDivisor)
    {
        if (Signs.SmallInteger(constant) is { } literal && !(isDivisor && literal == 0))
            return Coefficient.Of(literal);

        // The type argument repeats the conversion that the term applies.
        string call = $"{Builder}.{(isDivisor ? "Divisor" : "Constant")}<{type.Code()}>";
        Leaf leaf = Intern(constant, call, "constant", name => CodeCopier.Statement($"var {name} = {call}(", constant.Syntax, ");"));
        bool needsParentheses = constant.Syntax is BinaryExpressionSyntax or ConditionalExpressionSyntax or SwitchExpressionSyntax;
        return Coefficient.Of(leaf with { Sign = Signs.Of(constant), Text = needsParentheses ? $"({leaf.Text})" : leaf.Text });
    }

    private Leaf Intern(IOperation code, string role, string stem, Func<string, CopiedCode> declare)
    {
        string key = role + Key(code);
        if (_leaves.TryGetValue(key, out Leaf? known))
            return known;
        string name = Enumerable.Range(1, int.MaxValue - 1).Select(number => stem + number).First(_names.Add);
        _steps.Add(declare(name));
        return _leaves[key] = new Leaf(name, Findings.Excerpt(code.Syntax, LongestText), key);
    }

    // The tokens, with what may differ between equal expressions (the names of parameters) replaced, and with what may
    // differ between equal texts (using directives, locals, overflow checking, earlier statements) added.
    private string Key(IOperation code)
    {
        SyntaxNode syntax = code.Syntax;
        Dictionary<int, string> renamed = [];
        foreach (ParameterSyntax parameter in syntax.DescendantNodes().OfType<ParameterSyntax>())
            renamed[parameter.Identifier.SpanStart] = $"${renamed.Count}";

        bool isLocal = _hasActed;
        foreach (IOperation operation in code.DescendantsAndSelf())
        {
            ISymbol? symbol = operation.Variable() ?? (operation as IInvocationOperation)?.TargetMethod
                ?? (operation as IMethodReferenceOperation)?.Method;
            if (symbol?.ContainingSymbol is not IMethodSymbol owner || owner.MethodKind == MethodKind.Constructor
                || symbol.Locations is not [var declared, ..])
                continue;
            bool isName = operation is IParameterReferenceOperation { IsImplicit: false, Parent: not INameOfOperation }
                && operation.Syntax is IdentifierNameSyntax;
            if (isName && SymbolEqualityComparer.Default.Equals(owner, _term.Method))
                renamed[operation.Syntax.SpanStart] = _term.Selections.TryGetValue(symbol, out int? block)
                    ? $"#{block}"
                    : Leaf.Repetition;
            else if (isName && renamed.TryGetValue(declared.SourceSpan.Start, out string? name))
                renamed[operation.Syntax.SpanStart] = name;
            else
                isLocal |= !syntax.Span.Contains(declared.SourceSpan);
        }

        var key = new StringBuilder(isLocal ? $"{_term.Name} {_epoch} {Leaf.Repetition}" : _directives);
        key.Append(syntax.Ancestors().OfType<CheckedExpressionSyntax>().FirstOrDefault()?.Keyword.Text);
        foreach (SyntaxToken token in syntax.DescendantTokens())
        {
            key.Append('\0').Append(
                renamed.TryGetValue(token.SpanStart, out string? name) ? name : token.Text.Replace(Leaf.Repetition, @"\u0001"));
        }

        return key.ToString();
    }
}
