namespace FbpoGen.Generator.Tests.Support;

// Branches, loops, queries, helpers and vectors, and the near misses of each.
internal sealed partial class RandomTerms
{
    private const string Selections = "Selection<Item> x, Selection<Item> y, Selection<Item> z";

    private bool HasLinqSum => _type is "long" or "double" or "decimal";

    private string Structure(char[] blocks, int depth)
    {
        char block = Pick(blocks);
        char[] rest = !careful && Chance(8) ? blocks : [.. blocks.Except([block])];
        return random.Next(11) switch
        {
            0 => Choice(blocks, depth),
            1 => Branch(blocks, depth),
            2 or 3 => ItemLoop(block, rest, depth),
            4 => CountingLoop(blocks, depth),
            5 => Selector(block, rest, depth),
            6 when HasLinqSum => Query(blocks, depth),
            7 when blocks.Length > 1 && _type is "double" or "decimal" => $"{Vector(blocks[0])}.Dot({Vector(blocks[^1])})",
            8 => LocalFunction(blocks, depth),
            _ => Helper(blocks, depth),
        };
    }

    private string Choice(char[] blocks, int depth)
    {
        string Arm() => Typed(Expression(blocks, depth));
        return Chance(2)
            ? $"({Condition()} ? {Arm()} : {Arm()})"
            : $"(({Integer()}) switch {{ 0 => {Arm()}, > 1 when {Condition()} => {Arm()}, _ => {Arm()} }})";
    }

    private string Branch(char[] blocks, int depth)
    {
        string total = Local(Expression(blocks, depth));
        string Update() => Block(() => $"{total} {Pick("+=", "-=", "=", $"= 2 * {total} +")} {Expression(blocks, depth)};");
        _statements.Add(Pick(
            () => $"if ({Condition()}) {Update()}",
            () => $"if ({Condition()}) {Update()} else {Update()}",
            () => $"switch ({Integer()}) {{ case 0: case 2: {Update()} break; case -1: if ({Condition()}) break; {Update()} break; }}",
            () => _canReturn ? $"if ({Condition()}) {Block(() => $"return {Expression(blocks, depth)};")}" : "")());
        return total;
    }

    private string ItemLoop(char block, char[] rest, int depth)
    {
        (string total, string item) = (Local(Chance(2) ? "0" : Constant()), Name("e"));
        string source = Source(block, "i");
        string miss = careful || !Chance(3) ? "" : NearMiss(total, item);
        string body = With(_items, item, canReturn: false, () => Block(() => Additions(total, rest, depth) + miss));
        _statements.Add($"foreach (var {item} in {source}) {body}");
        return total;
    }

    // Each makes what an item adds depend on the items that were chosen before it.
    private string NearMiss(string total, string item)
    {
        string state = Name("s");
        (string declaration, string use) = Pick(
            ("", $"if ({item}.A > 0) break;"),
            ("", $"if ({total} > 2) continue; {total} += 1;"),
            ("", $"{total} *= 2;"),
            ("", $"{total} = {item}.A;"),
            ("", _canReturn ? $"if ({item}.A < 0) return 7;" : $"{total} += {total};"),
            ($"int {state} = 0;", $"{state}++; {total} += {state} * {item}.A;"),
            ($"int {state} = 0;", $"{total} += {state}; {state} = {item}.A;"),
            ($"bool {state} = true;", $"if ({state}) {total} += 5; {state} = false;"),
            ($"int[] {state} = [0];", $"{total} += {state}[0]++;"),
            ($"var {state} = new HashSet<int>();", $"if ({state}.Add({item}.Group)) {total} += 3;"),
            ($"var {state} = new List<int>();", $"{state}.Add(1); {total} += {state}.Count;"),
            ($"var {state} = new Counter();", $"{total} += {state}.Next();"));
        _statements.Add(declaration);
        return use;
    }

    private string CountingLoop(char[] blocks, int depth)
    {
        (string total, string counter, string scale) = (Local("0"), Name("n"), Name("w"));
        bool carriesState = Chance(3);
        if (carriesState)
            _statements.Add($"int {scale} = 1;");
        string header = Chance(2)
            ? $"for (int {counter} = 0; {counter} < {Pick("2", "Two", Integer())}; {counter}++)"
            : $"foreach (int {counter} in new[] {{ 1, -1, 2 }})";
        string body = With(_integers, counter, _canReturn, () => Block(() =>
        {
            string leave =
                Pick("", "", $"if ({Condition()}) break;", _canReturn ? $"if ({Condition()}) return {Sum(Pick(blocks))};" : "");
            _statements.Add(leave);
            bool couldReturn = _canReturn;
            _canReturn = false;
            string additions = carriesState
                ? $"{total} += {scale} * {Expression(blocks, depth)}; {scale} *= -2;"
                : Additions(total, blocks, depth);
            _canReturn = couldReturn;
            return additions;
        }));
        _statements.Add($"{header} {body}");
        return total;
    }

    private string Additions(string total, char[] blocks, int depth)
    {
        string Add() => $"{total} {Pick("+=", "-=", $"= {total} +")} {Constant()} * {Expression(blocks, depth)};";
        return Pick(
            Add,
            () => $"{Add()} {Add()}",
            () => $"if ({Condition()}) continue; {Add()}",
            () => $"{total}++; if ({Condition()}) {Block(Add)} else {Block(() => Add() + " continue;")} {total} += 2;")();
    }

    private string Selector(char block, char[] rest, int depth)
    {
        (string item, string source) = (Name("e"), Source(block, "i"));
        string body = With(_items, item, canReturn: true, () => Block(() => $"return {Constant()} * {Expression(rest, depth)};"));
        return $"{source}.{Pick("Sum", "SignedSum")}({_type} (Item {item}) => {body})";
    }

    private string Query(char[] blocks, int depth)
    {
        char[] sources = [.. blocks.OrderBy(_ => random.Next()).Take(random.Next(3))];
        (int items, int integers) = (_items.Count, _integers.Count);
        string clauses = "";
        foreach (char source in sources.Length == 0 || Chance(4) ? [.. sources, '#'] : sources)
        {
            string name = Name("q");
            clauses += $"from {name} in {(source == '#' ? "Enumerable.Range(0, Two)" : source)} ";
            (source == '#' ? _integers : _items).Add(name);
            if (Chance(3))
                clauses += $"where {Condition()} ";
            if (Chance(3))
            {
                clauses += $"let {name}l = {Integer()} ";
                _integers.Add(name + "l");
            }
        }

        // A clause has no room for statements.
        char[] rest = [.. blocks.Except(sources)];
        string value = $"{Constant()} * {Constant()} * {(rest.Length == 0 || depth == 0 ? Constant() : Sum(Pick(rest)))}";
        _items.RemoveRange(items, _items.Count - items);
        _integers.RemoveRange(integers, _integers.Count - integers);
        return $"({clauses}select {Typed(value)}).Sum()";
    }

    private string Vector(char block)
    {
        string entries = _type == "decimal" ? "Amounts" : Pick("Doubles", "Floats");
        return $"{Source(block, "i")}.{Pick("VectorSum", "SignedVectorSum")}(i => i.{entries})";
    }

    private string LocalFunction(char[] blocks, int depth)
    {
        (string name, string scale, string argument) = (Name("F"), Name("p"), Integer());
        string body = With(_integers, scale, canReturn: true, () => Block(() => $"return {Expression(blocks, depth)};"));
        _statements.Add($"{_type} {name}(int {scale}) {body}");
        return $"{name}({argument})";
    }

    // It gets the variables in scope as parameters. Half are in a class that is not partial, so that their copies are moved.
    private string Helper(char[] blocks, int depth)
    {
        (string name, string start) = (Name("H"), Expression(blocks, depth: 0));
        string[] integers = [.. _integers], items = [.. _items];
        string passed = string.Concat(integers.Select(n => $", int {n}").Concat(items.Select(e => $", Item {e}")));
        string parameters = $"({Selections}, {_type} start{passed})";
        string arguments = $"({string.Join(", ", (string[])["x", Source('y', "i"), "z", start, .. integers, .. items])})";

        // A helper in another class cannot call the problem's own.
        (int kind, bool wasInProblem) = (random.Next(_isInProblem ? 0 : 1, careful ? 3 : 5), _isInProblem);
        _isInProblem = kind == 0;
        string body = With([], "", canReturn: true, () => Block(() => $"return start + {Expression(blocks, depth)};"));
        _isInProblem = wasInProblem;
        const string Data =
            "static int Two => 2; static double Weight => -1.5; static Item[] X => Fixture.Items(7, 4); static Item[] Y => X;";
        switch (kind)
        {
            case 0:
                Members.Add($"{_type} {name}{parameters} {body}");
                return name + arguments;
            case 1:
                Members.Add($"static partial class {name}s {{ {Data} public static {_type} {name}{parameters} {body} }}");
                return $"{name}s.{name}{arguments}";
            case 2:
                string instanceData = Data.Replace("static ", "public ", StringComparison.Ordinal);
                Members.Add($"sealed class {name}s {{ {instanceData} public {_type} {name}{parameters} {body} }}");
                return $"new {name}s().{name}{arguments}";
            case 3:
                Members.Add($"static {_type} {name}(Selection<Item> s, int n) => n == 0 ? 1 : s.Count + {name}(s, n - 1);");
                return $"{name}({Pick(blocks)}, 2)";
            default:
                Members.Add($"class {name}s {{ public virtual int Of(Selection<Item> s) => s.Count; }}");
                Members.Add($"class {name}d : {name}s {{ public override int Of(Selection<Item> s) => s.Count * s.Count; }}");
                return $"(({name}s)new {name}d()).Of({Pick(blocks)})";
        }
    }

    private string Typed(string value) => $"({_type})({value})";

    private string Condition() => $"{Integer()} {Pick(">", "<", "==", "!=")} {Pick("0", "1", "2")}";

    private string Integer() => Pick([.. _integers, .. _items.SelectMany(item => new[] { $"{item}.A", $"{item}.Group" }), "Two"]);

    // The statements that are written meanwhile stay inside the braces.
    private string Block(Func<string> last)
    {
        List<string> outer = _statements;
        _statements = [];
        string end = last();
        string block = $"{{ {string.Join(" ", _statements)} {end} }}";
        _statements = outer;
        return block;
    }

    private string With(List<string> variables, string name, bool canReturn, Func<string> write)
    {
        (bool couldReturn, _canReturn) = (_canReturn, canReturn);
        variables.Add(name);
        string code = write();
        variables.Remove(name);
        _canReturn = couldReturn;
        return code;
    }
}
