using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;
using static FbpoGen.Generator.Kernels.KernelEmitter;

namespace FbpoGen.Generator.Direct;

/// <summary>
/// Writes the recursion as one method: a loop over the cells of each block but the last, and the best choice of that one.
/// </summary>
/// <remarks>
/// Every product is multiplied out from its coefficient onwards. The library's proof that nothing overflows relies on that order.
/// </remarks>
internal sealed class NestEmitter(SourceWriter writer, DirectShape shape, DirectNames names, DirectLevel last)
{
    private readonly DirectLevel[] _outer = [.. shape.Levels.Where(level => level.Block != last.Block)];
    private readonly int[] _forms = [.. Enumerable.Range(0, last.Dimension)];

    // For each product, the code for its coefficient times its factors on the levels so far.
    private readonly string[] _partials = [.. shape.Products.Select((_, product) => DirectNames.Coefficient(product))];

    // The library's estimates of work make the same distinctions.
    private Finish Way => last switch
    {
        { Dimension: 1 } => Finish.BySign,
        { Dimension: 2, IsLimited: false } => Finish.ByPointer,
        { IsLimited: false } => Finish.ByGains,
        _ => Finish.ByGainsWithinLimits,
    };

    // Under limits the ranges would be loose, and by sign there is nothing to save.
    private bool SkipsCells => _outer.Length > 0 && Way is Finish.ByPointer or Finish.ByGains;

    private enum Finish
    {
        BySign,
        ByPointer,
        ByGains,
        ByGainsWithinLimits,
    }

    public void Write()
    {
        string blocks = string.Concat(shape.Levels.Select(level => $"DirectBlock<T> {names.Block(level)}, "));
        writer.Line($"private static T {DirectNames.Nest(last)}<T>({blocks}ReadOnlySpan<T> c)");
        using (writer.Block("    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>"))
        {
            foreach (DirectLevel level in _outer)
                WriteCells(level);
            PrepareLast();
            foreach (int form in SkipsCells ? _forms : [])
                writer.Line($"FormRange<T> {names.Range(last, form)} = {names.Block(last)}.Range({Number(form)});");
            writer.Lines(["T best = T.MinValue;", ""]);
            WriteLevel(depth: 0);
            writer.Lines(["", "return best;"]);
        }
    }

    private void WriteCells(DirectLevel level)
    {
        string block = names.Block(level), name = level.Model.Name, dimension = Number(level.Dimension);
        (string how, string call) = level switch
        {
            { Dimension: 1 } => ("a cell for each sign of its gradient", $"{block}.BothSigns()"),
            { Dimension: 2, IsLimited: false } =>
                ("each item is a line, and an angular sweep meets the cells between them", $"{block}.SweepPlane()"),
            { Dimension: 2 } => ("its cells are the corners of the polygon that its limits allow", $"{block}.SweepPlane()"),
            { Dimension: 3, IsLimited: false } => (
                "each item is a plane, and a sweep within each meets the cells beside it",
                $"{block}.HasFewSubsets ? {block}.WalkSubsets() : {block}.SweepEachPlane()"),
            { Dimension: 3 } => (
                "its allowed subsets are walked, or its planes swept if no limit binds",
                $"{block}.HasFewSubsets ? {block}.WalkSubsets() : {block}.SweepEachPlane()"),
            _ => ("it is here only if it has few subsets, which are walked", $"{block}.WalkSubsets()"),
        };
        writer.Lines([$"// {name} has dimension {dimension}: {how}.", $"CellSums<T> {names.Cells(level)} = {call};", ""]);
    }

    private void PrepareLast()
    {
        if (Way is Finish.BySign or Finish.ByPointer)
        {
            WriteCells(last);
            writer.Lines(Way == Finish.ByPointer ? ["int pointer = 0;"] : []);
            return;
        }

        foreach (int form in _forms)
            writer.Line($"ReadOnlySpan<T> {names.Form(last, form)} = {names.Block(last)}.Weights({Number(form)});");
        if (Way == Finish.ByGainsWithinLimits)
            writer.Line($"Span<T> gains = {names.Block(last)}.Gains;");
    }

    private void WriteLevel(int depth)
    {
        if (depth == _outer.Length)
        {
            WriteLast();
            return;
        }

        DirectLevel level = _outer[depth];
        (string cells, string index) = (names.Cells(level), DirectNames.Index(depth));
        writer.Line($"// Level {Number(depth + 1)}: some optimum has {level.Model.Name} in one of its cells. Fix it in each.");
        using (writer.Block($"for (int {index} = 0; {index} < {cells}.Count; {index}++)"))
        {
            for (int form = 0; form < level.Dimension; form++)
                writer.Line($"T {names.Form(level, form)} = {cells}[{index}, {Number(form)}];");
            MultiplyIn(level, isHoisted: depth < _outer.Length - 1);
            writer.Line();
            WriteLevel(depth + 1);
        }
    }

    // Above the innermost loop, each product so far gets a variable, so that the loops below do not compute it again.
    private void MultiplyIn(DirectLevel level, bool isHoisted)
    {
        foreach (int product in Products(forms => forms[level.Block] >= 0))
        {
            _partials[product] += $" * {names.Form(level, shape.Products[product][level.Block])}";
            if (!isHoisted)
                continue;
            writer.Line($"T {names.Partial(level, product)} = {_partials[product]};");
            _partials[product] = names.Partial(level, product);
        }
    }

    private void WriteLast()
    {
        writer.Line($"// Level {Number(_outer.Length + 1)}: what is left is linear in {last.Model.Name}, with this gradient.");
        foreach (int form in _forms)
            writer.Line($"T {names.Price(last, form)} = {string.Join(" + ", PartialsWith(form))};");
        writer.Line();

        // The settled products are those without a factor on the last block.
        string settled = string.Concat(PartialsWith(form: -1).Select(partial => partial + " + "));
        if (SkipsCells)
            WriteSkip(settled);
        WriteValue(settled);
        using (writer.Block("if (value > best)"))
        {
            writer.Line("best = value;");
            writer.Lines(_outer.Select((level, depth) => $"{names.Cells(level)}.Keep({DirectNames.Index(depth)});"));
        }
    }

    private void WriteSkip(string settled)
    {
        string ceiling = string.Join(" + ", _forms.Select(form => $"{names.Range(last, form)}.MostAt({names.Price(last, form)})"));
        writer.Lines(
        [
            "// Many cells fall short even with each form at its own extreme.",
            $"if ({settled}{ceiling} <= best)",
            "    continue;",
            "",
        ]);
    }

    private void WriteValue(string settled)
    {
        string block = names.Block(last), price = names.Price(last, 0);
        string constant = settled + Priced(form => $"{block}.Constant({Number(form)})");
        string gain = Priced(form => $"{names.Form(last, form)}[k]");
        switch (Way)
        {
            case Finish.BySign:
                writer.Line("// Its sign says which of the two cells is the better.");
                writer.Line($"T value = {settled}{price} * {names.Cells(last)}[{price} > T.Zero ? 1 : 0, 0];");
                break;
            case Finish.ByPointer:
                writer.Line("// It turns little from one cell to the next, so a second pointer follows it round the plane.");
                writer.Line($"T value = {settled}{names.Cells(last)}.TurnTo(ref pointer, {price}, {names.Price(last, 1)});");
                break;
            case Finish.ByGains:
                writer.Lines(
                [
                    "// Each item is taken if it gains.",
                    $"T value = {constant};",
                    $"for (int k = 0; k < {names.Form(last, 0)}.Length; k++)",
                    $"    value += DirectBlock<T>.IfPositive({gain});",
                ]);
                break;
            default:
                writer.Lines(["// Each item is taken if it gains.", $"T constant = {constant};", "T value = constant;"]);
                using (writer.Block("for (int k = 0; k < gains.Length; k++)"))
                    writer.Lines([$"gains[k] = {gain};", "value += DirectBlock<T>.IfPositive(gains[k]);"]);
                writer.Lines(
                [
                    "",
                    "// The limits can only lower that, so they matter only if it would be the best so far.",
                    "if (value > best)",
                    $"    value = constant + {block}.BestWithinLimits();",
                ]);
                break;
        }
    }

    private string Priced(Func<int, string> amount) =>
        string.Join(" + ", _forms.Select(form => $"{names.Price(last, form)} * {amount(form)}"));

    private IEnumerable<string> PartialsWith(int form) =>
        Products(forms => forms[last.Block] == form).Select(product => _partials[product]);

    private IEnumerable<int> Products(Func<int[], bool> test) =>
        Enumerable.Range(0, shape.Products.Count).Where(product => test(shape.Products[product]));
}
