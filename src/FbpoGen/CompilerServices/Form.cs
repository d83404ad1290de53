using System.ComponentModel;
using FbpoGen.Methods.Direct;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>
/// A sum over one block, plus a constant: an affine form, with exact arithmetic. On a small block it is held in machine words for as
/// long as it fits, and becomes <see cref="Weights"/> only if the engine needs it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Form : NestedSum
{
    private WordForm _words;
    private Weights? _entries;
    private Rational _constant;
    private bool _isSigned;
    private Factor? _factor;

    /// <summary>A form with no value yet. Its <see cref="Workbench"/> gives it one, and another in a later solve.</summary>
    internal Form(Workbench bench) => Bench = bench;

    internal HeldBlock Block { get; private set; } = null!;

    /// <summary>The form in machine words, if it fits.</summary>
    internal ref readonly WordForm Words => ref _words;

    /// <summary>The same function of the selection, on the block's own variables.</summary>
    internal Factor Factor => _factor ??= new Axis(Block.Variables, _isSigned).FactorOf(Entries, Constant);

    private Workbench Bench { get; }

    private Weights Entries => _entries ??= _words.ToWeights();

    private Rational Constant => _words.Fits ? _words.Unit.Times(_words.Constant) : _constant;

    /// <summary>The sum of two forms on one block.</summary>
    public static Form operator +(Form left, Form right) => Sum([(1, left), (1, right)], Rational.Zero);

    /// <summary>The difference of two forms on one block.</summary>
    public static Form operator -(Form left, Form right) => Sum([(1, left), (-1, right)], Rational.Zero);

    /// <summary>The negated form.</summary>
    public static Form operator -(Form form) => -1 * form;

    /// <summary>The scaled form.</summary>
    public static Form operator *(Rational scale, Form form) => Sum([(scale, form)], Rational.Zero);

    /// <summary>The form plus a constant.</summary>
    public static Form operator +(Form form, Rational constant) => form.Words.Fits
        ? Sum([(1, form)], constant)
        : form.Bench.NewForm().Hold(form.Block, form._isSigned, form.Entries, form._constant + constant);

    /// <summary>The form minus a constant.</summary>
    public static Form operator -(Form form, Rational constant) => form + -constant;

    /// <summary>A constant plus at least one scaled form, all on one block.</summary>
    internal static Form Sum(ReadOnlySpan<(Rational Scale, Form Form)> parts, Rational constant)
    {
        (Workbench bench, HeldBlock block) = (parts[0].Form.Bench, parts[0].Form.Block);
        bool isSigned = block.Domain == Domain.Spin;
        if (bench.SumInWords(parts, constant, isSigned) is { Fits: true } words)
            return bench.NewForm().Hold(block, words);

        var weights = new (Rational Scale, Weights Weights)[parts.Length];
        for (int part = 0; part < parts.Length; part++)
        {
            (Rational scale, Factor factor) = (parts[part].Scale, parts[part].Form.Factor);
            (weights[part], constant) = ((scale, factor.Weights), Exact.Reduce(constant + scale * factor.Constant));
        }

        return bench.NewForm().Hold(block, isSigned, Weights.Sum(weights), constant);
    }

    internal Form Hold(HeldBlock block, in WordForm words)
    {
        (Block, _words, _isSigned) = (block, words, words.IsSigned);
        return this;
    }

    internal Form Hold(HeldBlock block, bool isSigned, Weights entries, Rational constant)
    {
        (Block, _isSigned, _entries, _constant) = (block, isSigned, entries, constant);
        return this;
    }

    /// <summary>Forgets its value.</summary>
    internal void Clear() => (_words, _entries, _constant, _factor, IsUnread) = (default, null, default, null, false);

    internal bool SameAs(Form other) => this == other || _words.IsWrittenLike(other._words) || Factor.SameAs(other.Factor);

    internal override SumTable? AsTable() => Constant.IsZero ? new SumTable([new Axis(Block.Variables, _isSigned)], Entries) : null;

    internal override IEnumerable<Term> Expand() => [new Term(Factor)];

    internal override Rational Evaluate(Assignment assignment) => Factor.Evaluate(assignment.BitsOf(Block.Variables));
}
