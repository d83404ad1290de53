using System.Runtime.InteropServices;
using FbpoGen.Methods.Direct;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>
/// What a problem class is read into. A solution keeps none of it, so a solve hands the whole back for the thread's next one, which
/// then allocates almost nothing to read its data. Any other use keeps it for good.
/// </summary>
internal sealed class Workbench
{
    // A loop can make forms without end. Those past so many are left to the garbage collector.
    private const int MostKeptForms = 256;

    // Likewise for the words of their columns.
    private const int MostKeptWords = 4 * DirectCosts.MostWeights;

    [ThreadStatic]
    private static Workbench? _spare;

    private readonly List<HeldBlock> _keptBlocks = [];
    private readonly List<Form> _forms = [];
    private readonly List<long[]> _columns = [];
    private readonly List<(WordRatio Unit, WordForm Form)> _wordParts = [];
    private readonly WeightsBuilder _weights = new();
    private int _formsUsed, _columnsUsed, _keptWords;
    private DirectRun? _direct;

    public List<HeldBlock> Blocks { get; } = [];

    /// <summary>The products as the terms gave them, with each term's together.</summary>
    public List<(string Term, Product Product)> Written { get; } = [];

    /// <summary>
    /// The products after combining. One that was folded into another is null, so that the numbers of the rest stay put.
    /// </summary>
    public List<Product?> Combined { get; } = [];

    /// <summary>The items that the enclosing sums and loops have reached, the innermost on top.</summary>
    public Stack<(HeldBlock Block, int Index)> OuterItems { get; } = [];

    /// <summary>A place for the parts of one <see cref="Form.Sum"/>.</summary>
    public List<(Rational Scale, Form Form)> Parts { get; } = [];

    public DirectRun Direct => _direct ??= new DirectRun(this);

    /// <summary>The thread's spare one, or else a new one. A selector that solves a problem of its own finds none spare.</summary>
    public static Workbench Take()
    {
        (Workbench bench, _spare) = (_spare ?? new Workbench(), null);
        return bench;
    }

    /// <summary>
    /// Lets go of the user's data and becomes the thread's spare, unless it has grown large. Nothing that it has given out may be used
    /// again.
    /// </summary>
    public void HandBack()
    {
        if (_formsUsed == MostKeptForms || Written.Count > MostKeptForms || !Blocks.TrueForAll(block => block.IsSmall))
            return;
        foreach (HeldBlock block in Blocks)
            block.Clear();
        foreach (Form form in CollectionsMarshal.AsSpan(_forms)[.._formsUsed])
            form.Clear();
        Blocks.Clear();
        Written.Clear();
        Combined.Clear();
        OuterItems.Clear();
        (_formsUsed, _columnsUsed, _spare) = (0, 0, this);
    }

    public HeldBlock NewBlock()
    {
        if (Blocks.Count == _keptBlocks.Count)
            _keptBlocks.Add(new HeldBlock(Blocks.Count));
        Blocks.Add(_keptBlocks[Blocks.Count]);
        return Blocks[^1];
    }

    /// <summary>Whether an assignment keeps to the blocks' limits, and to their required and forbidden items.</summary>
    public bool IsValid(Assignment assignment) =>
        Blocks.TrueForAll(block => Violations.Find(block.Variables, assignment.BitsOf(block.Variables)) is null);

    /// <summary>Each block's items, and the positions of those that an assignment chooses.</summary>
    public (IItemList Items, int[] Chosen)[] ChosenIn(Assignment assignment) =>
        [.. Blocks.Select(block => (block.Items, Bits.ToIndices(assignment.BitsOf(block.Variables))))];

    /// <summary>The assignment that chooses the given positions of each block.</summary>
    public Assignment AssignmentOf(IEnumerable<IEnumerable<int>> chosen) =>
        new([.. Blocks.Zip(chosen, (block, positions) => (block.Variables, positions))]);

    public Form NewForm()
    {
        if (_formsUsed == MostKeptForms)
            return new Form(this);
        if (_formsUsed == _forms.Count)
            _forms.Add(new Form(this));
        return _forms[_formsUsed++];
    }

    /// <summary>A place for the weights of one form on a block. It may hold anything.</summary>
    public long[] NewColumn(HeldBlock block)
    {
        bool isNew = _columnsUsed == _columns.Count;
        int growth = block.Size - (isNew ? 0 : _columns[_columnsUsed].Length);
        if (!block.IsSmall || _columnsUsed == MostKeptForms || _keptWords + growth > MostKeptWords)
            return GC.AllocateUninitializedArray<long>(block.Size);
        if (isNew)
            _columns.Add([]);
        if (growth > 0)
            (_columns[_columnsUsed], _keptWords) = (new long[block.Size], _keptWords + growth);
        return _columns[_columnsUsed++];
    }

    /// <summary>Starts a column. The next call takes the same builder, so the column must be finished by then.</summary>
    public WeightsBuilder StartColumn(HeldBlock block) => _weights.Restart(NewColumn(block));

    /// <summary>The form with the given weights, and zeros after them.</summary>
    public Form FormOf(HeldBlock block, bool isSigned, WeightsBuilder weights)
    {
        (long[] column, WordRatio unit) = weights.PaddedTo(block.Size).Column;
        WordForm words = block.IsSmall && unit.Fits ? WordForm.Of(column, block.Size, constant: 0, unit, isSigned) : default;
        return words.Fits ? NewForm().Hold(block, words) : NewForm().Hold(block, isSigned, weights.Build(), Rational.Zero);
    }

    /// <summary>A constant plus scaled forms on one block, if they and the result fit in words.</summary>
    public WordForm SumInWords(ReadOnlySpan<(Rational Scale, Form Form)> parts, Rational constant, bool isSigned)
    {
        _wordParts.Clear();
        foreach ((Rational scale, Form form) in parts)
        {
            if (!form.Words.Fits)
                return default;
            _wordParts.Add((WordRatio.Of(scale) * form.Words.Unit, form.Words));
        }

        return WordForm.Sum(CollectionsMarshal.AsSpan(_wordParts), WordRatio.Of(constant), isSigned, NewColumn(parts[0].Form.Block));
    }
}
