using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Writes the statements that compute a term's sums and constants, each distinct one once. One that is never reached keeps the
/// value 0, or 1 for a divisor, and the gate of its branch cancels every product that it is in.
/// </summary>
internal sealed class LeafTable(TermContext term)
{
    private const int LongestText = 100;

    /// <summary>
    /// Whether the code is on the straight line of the term's own body, where a variable can be declared as it is set.
    /// </summary>
    private bool IsStraight => term.Frame.Caller is null && !term.MayBeSkipped;

    /// <summary>Copies code that does not depend on a selection, or that only names one.</summary>
    public void Copy(IOperation code, string before = "", string after = "")
    {
        term.Script.Add(CodeCopier.Statement(before, code.Syntax, after, term.Frame.Edits));
        term.Keys.NoteRun(code);
    }

    public Leaf Sum(IOperation sum, FactorKind kind, IReadOnlyList<int> blocks) => Intern("", sum, loops =>
    {
        string name = term.Slots.Numbered(Stem(kind, blocks));
        string type = $"{Names.Support}.{(kind == FactorKind.Form ? "Form" : "NestedSum")}";

        // A sum that is the same in each iteration of the innermost loop is computed in the first that reaches it.
        string guard = loops.Innermost < term.Loops.Count ? $"if ({name}.IsUnread) " : "";
        string unread = $"{term.Slots.Builder}.Unread({blocks[0]})";
        if (kind != FactorKind.Form || guard != "" || InlineSum.TryWrite(term, sum, name) is not { } form)
            return (Set(type, name, unread, loops, sum, (guard, "", "")), name);
        term.Script.Add($"{Target(name)} = {form};");
        return (SlotOf(type, name, unread, loops), name);
    });

    public string Stem(FactorKind kind, IReadOnlyList<int> blocks) => kind switch
    {
        FactorKind.Form => term.Block(blocks[0]).Model.Parameter,
        FactorKind.Table => "table",
        _ => "products",
    };

    public Coefficient Constant(IOperation constant, NumberType type, bool isDivisor)
    {
        if (Signs.SmallInteger(constant) is { } literal && !(isDivisor && literal == 0))
            return Coefficient.Of(literal);

        // The type argument repeats the conversion that the term applies.
        string call = $"{term.Slots.Builder}.{(isDivisor ? "Divisor" : "Constant")}<{type.Code()}>", initial = isDivisor ? "1" : "0";
        bool isRaw = term.Loops.Count > 0;
        Leaf leaf = Intern($"{isDivisor} {type}", constant, loops =>
        {
            string name = term.Slots.Numbered(isRaw ? "value" : "constant");
            return isRaw
                ? (Set(type.Code(), name, initial, loops, constant, ("", "", "")), $"{call}({name})")
                : (Set(NumberType.Rational.Code(), name, initial, loops, constant, ("", call + "(", ")")), name);
        });
        bool needsParentheses = constant.Syntax is BinaryExpressionSyntax or ConditionalExpressionSyntax or SwitchExpressionSyntax;
        return Coefficient.Of(leaf with
        {
            Kind = leaf.Code == leaf.Slot!.Name ? LeafKind.Plain : LeafKind.Raw,
            Sign = Signs.Of(constant),
            Text = needsParentheses ? $"({leaf.Text})" : leaf.Text,
        });
    }

    /// <summary>A constant that is 0 until some code sets it to 1.</summary>
    /// <remarks>It counts as varying with the innermost loop alone. That loop answers for what its conditions vary with.</remarks>
    public Leaf Gate(string text)
    {
        var loops = LoopSet.At(term.Loops.Count);
        Slot slot = term.Slots.Declare("int", term.Slots.Numbered("taken"), "0", loops);
        return new Leaf(slot.Name, $"[{text}]", term.Slots.UniqueKey()) { Kind = LeafKind.Gate, Slot = slot, Sign = 1, Loops = loops };
    }

    private Leaf Intern(string role, IOperation code, Func<LoopSet, (Slot Slot, string Code)> compute)
    {
        string key = role + term.Keys.Of(code);
        return term.Region.Leaf(key, () =>
        {
            LoopSet loops = term.Variation.Of(code);
            (Slot slot, string value) = compute(loops);

            // A leaf that may never be computed can differ from one that is written alike elsewhere.
            string identity = term.MayBeSkipped ? term.Slots.UniqueKey() : key;
            return new Leaf(value, Findings.Excerpt(code.Syntax, LongestText), identity) { Slot = slot, Loops = loops };
        });
    }

    private Slot Set(
        string type, string name, string initial, LoopSet loops, IOperation code, (string Guard, string Open, string Close) around)
    {
        string target = (IsStraight ? "" : around.Guard) + Target(name);
        term.Script.Add(CodeCopier.Statement($"{target} = {around.Open}", code.Syntax, around.Close + ";", term.Frame.Edits));
        return SlotOf(type, name, initial, loops);
    }

    private string Target(string name) => IsStraight ? $"var {name}" : name;

    private Slot SlotOf(string type, string name, string initial, LoopSet loops) =>
        IsStraight ? new Slot(type, name, Depth: 0) : term.Slots.Declare(type, name, initial, loops);
}
