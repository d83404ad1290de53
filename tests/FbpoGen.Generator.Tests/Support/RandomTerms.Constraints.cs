namespace FbpoGen.Generator.Tests.Support;

// Constraints: comparisons of what a term could return, and the ways to join them.
internal sealed partial class RandomTerms
{
    public ConstraintSource Constraint()
    {
        string? repeat = Begin();
        _canReturn = false;
        string result = Chance(4) ? Counts() : Rule(depth: 2);
        _canReturn = true;
        return new ConstraintSource(Body(result), repeat);
    }

    private string Rule(int depth)
    {
        string Inner() => Rule(depth - 1);
        if (depth == 0)
            return Comparison();
        if (!careful && Chance(5))
            return Pick(
                () => $"({Inner()} || {Inner()})", () => $"!({Inner()} && {Inner()})", () => $"({Inner()} == ({Condition()}))")();

        switch (random.Next(12))
        {
            case 0 or 1:
                return $"({Inner()} {Pick("&&", "&&", "&")} {Inner()})";
            case 2:
                return Chance(2) ? $"(({Condition()}) || {Inner()})" : $"({Inner()} || ({Condition()}))";
            case 3:
                return $"({Condition()} ? {Inner()} : {(Chance(2) ? "true" : Inner())})";
            case 4:
                return $"(({Integer()}) switch {{ 0 => {Inner()}, > 1 => {Inner()}, _ => Two > 0 }})";
            case 5:
                _statements.Add($"if ({Condition()}) {Block(() => $"return {(Chance(2) ? "true" : Inner())};")}");
                return Inner();
            case 6:
                _statements.Add(Guard());
                return Inner();
            case 7:
                string counter = Name("n");
                string body = With(_integers, counter, canReturn: false, () => Block(Guard));
                _statements.Add($"for (int {counter} = 0; {counter} < 2; {counter}++) {body}");
                return Inner();
            case 8:
                return Within();
            default:
                return Comparison();
        }
    }

    private string Guard() => $"if ({Pick("", "Two > 1 && ", "Two > 2 || ")}{Comparison(isViolation: true)}) return false;";

    // A helper that makes the comparison, on a number that its caller has summed.
    private string Within()
    {
        string name = Name("Within");
        Members.Add(
            $"static bool {name}({_type} spent, Selection<Item> s, int cap) "
            + "{ if (cap < 0) return true; return spent <= cap + s.Count; }");
        return $"{name}({Side()}, {Pick('x', 'y', 'z')}, {Integer()})";
    }

    private string Counts() => Pick(
        $"x.Count {Pick("<= 2", "< 3", ">= 1", "== Two", "is >= 1 and <= 3", "is not (< 1 or > 2)")}",
        "2 * y.Count + 1 > Two && Two >= z.Count",
        "x.Count(i => i.Group == 0) <= 1",
        "x.Count(i => i.Id == 0) <= y.Count(i => i.Id == 1)");

    // The bounds lean toward what many selections meet, so that most problems stay feasible.
    private string Comparison(bool isViolation = false)
    {
        (string side, int margin) = (Side(), random.Next(0, 6));
        if (Chance(12))
            return $"{side} {(isViolation ? "!=" : "==")} {Typed("0")}";
        bool isUpper = Chance(2);
        string bound = Chance(3) ? $"{Side()} {(isUpper ? '+' : '-')} {margin}" : Typed($"{(isUpper ? margin : -margin)}");
        string relation = (isUpper ^ isViolation ? "<" : ">") + Pick("", "=");
        return random.Next(6) switch
        {
            0 => $"!({bound} {relation} {side})",
            1 => $"{bound} {(relation[0] == '<' ? '>' : '<')}{relation[1..]} {side}",
            _ => $"{side} {relation} {bound}",
        };
    }

    private string Side()
    {
        string sum = Expression([.. "xyz".Where(_ => !Chance(3)).DefaultIfEmpty('y')], depth: random.Next(3));
        return Typed(Chance(8) ? $"{sum} {Pick('+', '-')} {Square()}" : sum);
    }
}
