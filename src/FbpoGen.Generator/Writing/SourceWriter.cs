using System.Diagnostics;
using System.Text;

namespace FbpoGen.Generator.Writing;

/// <summary>Builds indented C# with the same line ends on every platform.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;

    /// <summary>The number of spaces before each line at this point.</summary>
    public int Indentation => 4 * _depth;

    public void Line(string line = "")
    {
        if (line.Length > 0)
            _text.Append(' ', Indentation).Append(line);
        _text.Append('\n');
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
            Line(line);
    }

    /// <summary>Writes a preprocessor directive, at the margin.</summary>
    public void Directive(string directive) => _text.Append(directive).Append('\n');

    /// <summary>Writes a header and an opening brace. Disposing the result closes the brace.</summary>
    public Scope Block(string header, string closing = "}")
    {
        Line(header);
        Line("{");
        _depth++;
        return new Scope(this, closing);
    }

    public override string ToString()
    {
        Debug.Assert(_depth == 0, "Every block has been closed.");
        return _text.ToString();
    }

    internal readonly struct Scope(SourceWriter writer, string closing) : IDisposable
    {
        public void Dispose()
        {
            writer._depth--;
            writer.Line(closing);
        }
    }
}
