using FbpoGen.Generator.Model;
using static FbpoGen.Generator.Kernels.KernelEmitter;

namespace FbpoGen.Generator.Direct;

/// <summary>The variables of a direct solver. They are named after the user's blocks and members, and no two are alike.</summary>
internal sealed class DirectNames
{
    private static readonly string[] Indices = ["i", "j", "l", "m", "n", "o"];

    private readonly HashSet<string> _taken = ["T", "c", "k", "best", "value", "constant", "gains", "pointer", .. Indices];
    private readonly Dictionary<(string Role, int Block, int Number), string> _given = [];
    private readonly DirectShape _shape;

    public DirectNames(DirectShape shape)
    {
        _shape = shape;

        // The blocks and forms have the first pick.
        foreach (DirectLevel level in shape.Levels)
            Block(level);
        foreach (DirectLevel level in shape.Levels)
        {
            for (int form = 0; form < level.Dimension; form++)
                Form(level, form);
        }
    }

    public static string Coefficient(int product) => $"c[{Number(product)}]";

    public static string Index(int depth) => Indices[depth];

    public static string Nest(DirectLevel last) => $"With{Names.Pascal(last.Model.Name)}Last";

    public string Block(DirectLevel level) => Give("block", level, 0, level.Model.Parameter);

    public string Cells(DirectLevel level) => Give("cells", level, 0, level.Model.Parameter + "Cells");

    /// <summary>A form's value in a cell, or on the innermost block its weights.</summary>
    public string Form(DirectLevel level, int form) => Give("form", level, form, Stem(level, form));

    public string Range(DirectLevel level, int form) => Give("range", level, form, Stem(level, form) + "Range");

    /// <summary>What one unit of a form is worth, once the other blocks are fixed.</summary>
    public string Price(DirectLevel level, int form) => Give("price", level, form, "per" + Names.Pascal(Stem(level, form)));

    /// <summary>A product's coefficient times its factors up to a level.</summary>
    public string Partial(DirectLevel level, int product) =>
        Give("partial", level, product, $"upTo{Names.Pascal(level.Model.Parameter)}{Subscript(level, product)}");

    private static string Subscript(DirectLevel level, int number) =>
        (char.IsDigit(level.Model.Parameter[level.Model.Parameter.Length - 1]) ? "_" : "") + Number(number);

    private string Stem(DirectLevel level, int form)
    {
        if (level.Forms[form] is not { } word || level.Forms.Count(other => other == word) > 1)
            return level.Model.Parameter + Subscript(level, form);
        bool isShared = _shape.Levels.Any(other => other.Block != level.Block && other.Forms.Contains(word));
        return isShared ? level.Model.Parameter + Names.Pascal(word) : Names.Camel(word);
    }

    private string Give(string role, DirectLevel level, int number, string wanted)
    {
        if (!_given.TryGetValue((role, level.Block, number), out string? name))
            _taken.Add(_given[(role, level.Block, number)] = name = Names.Unused(wanted, _taken));
        return Names.Escape(name);
    }
}
