namespace FbpoGen.Generator.Tests.Support;

/// <summary>
/// Writes random terms. A careful writer keeps to what must be accepted. A careless one also multiplies within a block,
/// squares with either sign and uses what is off the allow-list, so that its terms may be refused, but never solved wrongly.
/// </summary>
internal sealed partial class RandomTerms(Random random, bool careful, bool minimize)
{
    // The variables in scope.
    private readonly List<string> _items = [];
    private readonly List<string> _integers = [];

    private List<string> _statements = [];
    private string _type = "";
    private bool _canReturn = true;
    private bool _isInProblem = true;
    private int _names;

    /// <summary>The helpers that the terms so far call.</summary>
    public List<string> Members { get; } = [];

    /// <summary>Where the numbers in its names start, so that two writers can share a class.</summary>
    public int FirstName { get; init; }

    private bool IsFractional => _type is "double" or "decimal" or "Rational";

    public TermSource Term()
    {
        string? repeat = Begin();
        string body = Expression([.. "xyz".Where(_ => !Chance(4)).DefaultIfEmpty('x')], depth: 3);
        if (Chance(5))
            body = $"{body} {(minimize ^ (!careful && Chance(2)) ? '-' : '+')} {Square()}";
        return new TermSource(_type, Body(body), repeat);
    }

    public LimitSource Limit() => random.Next(12) switch
    {
        0 => new(", Limit(AtMost = 1)", "s.Count <= 1"),
        1 => new(", Limit(AtLeast = 1, AtMost = nameof(Two))", "s.Count is 1 or 2"),
        2 => new(", Limit(Exactly = nameof(Two))", "s.Count == 2"),
        3 => new(", Limit(Exactly = 1, Per = nameof(Item.Group))", "all.All(i => s.Count(c => c.Group == i.Group) == 1)"),
        4 => new(
            ", Limit(AtLeast = 2), Limit(AtMost = 1, Per = nameof(Item.Group))",
            "s.Count >= 2 && s.GroupBy(c => c.Group).All(g => g.Count() <= 1)"),
        _ => LimitSource.None,
    };

    // Starts a method, and gives its Repeat, if it has one.
    private string? Begin()
    {
        _statements.Clear();
        _type = Pick("long", "double", "double", "decimal", "BigInteger", "Rational");
        string? repeat = Chance(4) ? Pick("2", "3", "nameof(Two)") : null;
        _integers.Clear();
        if (repeat is not null)
            _integers.Add("k");
        return repeat;
    }

    private string Body(string result) => _statements.Count == 0 ? result : $"{{ {string.Join(" ", _statements)} return {result}; }}";

    private string Expression(char[] blocks, int depth)
    {
        if (blocks.Length == 0)
            return Constant();
        if (depth == 0)
            return blocks.Length > 1 && Chance(6) ? Table(blocks) : Sum(Pick(blocks));
        string Inner() => Expression(blocks, depth - 1);
        if (!careful && Chance(12))
            return $"({Inner()} + {Mistake(Pick(blocks))})";

        switch (random.Next(17))
        {
            case > 10:
                return Structure(blocks, depth - 1);
            case < 4:
                char[] left = [.. blocks.Where(_ => Chance(2))], right = !careful && Chance(4) ? blocks : [.. blocks.Except(left)];
                return $"{Expression(left, depth - 1)} * {Expression(right, depth - 1)}";
            case < 7:
                return $"({Inner()} {Pick("+", "-")} {(Chance(4) ? Constant() : Inner())})";
            case 7:
                return IsFractional && Chance(2) ? $"(({_type})({Inner()}) / {Pick("2", "-4", "Two")})" : $"(-({Inner()}))";
            case 8:
                return Local(Inner());
            case 9:
                (string start, string more) = (Inner(), Inner());
                string total = Local(start);
                _statements.Add($"{total} {Pick("+=", "-=", $"= {Constant()} * {total} +")} {more};");
                return total;
            default:
                return Expression(blocks, depth: 0);
        }
    }

    private string Local(string value)
    {
        string name = Name("v");
        _statements.Add($"{_type} {name} = {value};");
        return name;
    }

    private string Square()
    {
        string side = Local(Chance(2) ? Sum(Pick('x', 'y')) : $"{Sum('x')} - {Sum(Pick('x', 'y'))} + {Constant()}");
        string scale = Pick("", "2 * ", "Math.Abs(Two) * ", "Two * Two * ", careful ? "" : "Two * ");
        return scale + Pick(
            () => $"{side} * {side}",
            () => _type == "double" ? $"Math.Pow({side}, 2)" : $"({Condition()} ? {side} * {side} : 0)",
            () => _type is "double" or "decimal" ? $"{Vector(Pick('x', 'y'))}.SquaredLength" : $"{side} * {side}",
            () => HasLinqSum
                ? $"Enumerable.Range(-1, 3).Sum(n => {{ var s = {side} + n * z.Count; return {(careful ? "n * n" : "n")} * s * s; }})"
                : $"{side} * {side}")();
    }

    private string Name(string stem) => $"{stem}{FirstName + ++_names}";

    private string Sum(char block)
    {
        string source = Source(block, "i");
        return random.Next(8) switch
        {
            0 => $"{source}.Count",
            1 => $"{source}.Count(i => i.A > 0)",
            2 => $"{source}.Select(i => i.B - "
                + $"i.A).{Pick("Sum()", "SignedSum(n => n * n)", "Where(n => n != 0).SignedSum(n => 12 / n)")}",
            _ => $"{source}.{Pick("Sum", "Sum", "SignedSum")}(i => {Number("i")})",
        };
    }

    private string Table(char[] blocks)
    {
        char[] modes = [.. blocks.OrderBy(_ => random.Next()).Take(random.Next(2, 4))];
        if (!careful && Chance(6))
            modes[1] = modes[0];
        string entry = $"{Number("i0")} * i1.A + i0.Id * i{modes.Length - 1}.B";
        for (int mode = modes.Length - 1; mode >= 0; mode--)
        {
            string source = mode > 0 && Chance(3) ? $"{modes[mode]}.Where(i => i.Id != i0.Id)" : Source(modes[mode], "i");
            entry = $"{source}.{Pick("Sum", "SignedSum")}(i{mode} => {entry})";
        }

        return entry;
    }

    private string Source(char block, string item) =>
        Chance(4) ? $"{block}.Where({item} => {item}.{Pick("A >= 0", "Group == 1", "Id > 9")})" : $"{block}";

    private string Number(string item) => Pick(
        $"{item}.A",
        $"{item}.B",
        $"({item}.A * {Integer()} - {item}.B)",
        _type switch
        {
            "double" => $"{item}.C",
            "decimal" => $"{item}.D",
            "BigInteger" => $"new BigInteger({item}.A)",
            "Rational" => $"new Rational({item}.A, 4)",
            _ => $"Math.Abs({item}.A)",
        });

    private string Constant() => _items.Count + _integers.Count > 0 && Chance(2)
        ? Integer()
        : Pick("2", "(-3)", "0", "1", "Two", "X.Length", "Y.Sum(i => i.A)", _type == "double" ? "Weight" : "(Two > 1 ? 5 : 0)");

    private string Mistake(char block) => Pick(
        $"({Sum(block)} > 2 ? {Constant()} : {Sum(block)})",
        $"({block}.Count / 2)",
        $"({block}.Count % 2)",
        $"(8 / ({block}.Count + 1))",
        $"(long){block}.Sum(i => i.C)",
        $"Math.Abs({block}.Sum(i => i.A))",
        $"Math.Max({block}.Count, 1)",
        $"{block}.Take(1).Sum(i => i.A)",
        $"{block}.Where((i, n) => n > 0).Sum(i => i.B)",
        $"{block}.Indices.Sum()",
        $"{block}.Sum(i => i.A * {Pick('x', 'y')}.Count)",
        $"{block}.Where(i => z.Count > 0).Count",
        $"{block}.Select(i => i.Group).Distinct().Count()");

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
