using FbpoGen.Generator.Model;

namespace FbpoGen.Generator.Lowering;

/// <summary>The lines of a generated method. A place can be reserved, for what is known only once later code has been read.</summary>
internal sealed class Script
{
    private readonly List<(CopiedCode? Line, Script? Inner, int Depth)> _parts = [];

    public void Add(CopiedCode line) => _parts.Add((line, null, 0));

    public void Add(string line) => Add(new CopiedCode(line));

    public Script Add(Script inner, int depth = 0)
    {
        _parts.Add((null, inner, depth));
        return inner;
    }

    public Script Reserve() => Add(new Script());

    /// <summary>Adds a pair of braces, and gives what is between them.</summary>
    public Script Block(string closing = "}")
    {
        Add("{");
        Script inner = Add(new Script(), depth: 1);
        Add(closing);
        return inner;
    }

    public List<CopiedCode> Lines()
    {
        List<CopiedCode> lines = [];
        Collect(lines, depth: 0);
        return lines;
    }

    private void Collect(List<CopiedCode> lines, int depth)
    {
        foreach ((CopiedCode? line, Script? inner, int deeper) in _parts)
        {
            if (line is not null)
                lines.Add(line with { Depth = depth });
            inner?.Collect(lines, depth + deeper);
        }
    }
}
