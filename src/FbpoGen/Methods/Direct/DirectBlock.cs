using System.ComponentModel;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Methods.Direct;
using FbpoGen.Numerics;

namespace FbpoGen.CompilerServices;

/// <summary>One block of a <see cref="DirectProblem{T}"/>. Its cells can be listed once, or its items can be read off.</summary>
/// <typeparam name="T">The type that the solver computes in.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct DirectBlock<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly WordBlock _block;

    internal DirectBlock(WordBlock block) => _block = block;

    /// <summary>Whether to call <see cref="WalkSubsets"/> rather than <see cref="SweepEachPlane"/>.</summary>
    public bool HasFewSubsets => _block.HasFewSubsets;

    /// <summary>A place for each item's gain.</summary>
    public Span<T> Gains => _block.Gains<T>();

    /// <summary>What an item adds when no limit binds: its gain if that is positive, and otherwise nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IfPositive(T gain) => Words.PositivePart(gain);

    /// <summary>A form's weight for each item.</summary>
    public ReadOnlySpan<T> Weights(int form) => _block.Weights<T>(form);

    /// <summary>A form's value when no item is chosen.</summary>
    public T Constant(int form) => T.CreateTruncating(_block.Constants[form]);

    /// <summary>The values that a form can have.</summary>
    public FormRange<T> Range(int form)
    {
        (long least, long width) = _block.RangeOf(form);
        return new FormRange<T>(least, width);
    }

    /// <summary>The greatest sum of the <see cref="Gains"/> that the count limits allow. It spoils them.</summary>
    public T BestWithinLimits() => _block.Choices.BestSum(Gains);

    /// <summary>In dimension 1: the cell of the negative gradients, and then that of the positive ones.</summary>
    public CellSums<T> BothSigns()
    {
        Outline.Ends(_block);
        return new CellSums<T>(_block);
    }

    /// <summary>In dimension 2: the cells that a gradient meets as it turns.</summary>
    public CellSums<T> SweepPlane()
    {
        if (_block.Choices.IsLimited)
            Outline.Polygon(_block);
        else
            Sweeps.Plane(_block);
        return new CellSums<T>(_block);
    }

    /// <summary>In dimension 3: the cells that a sweep within each item's plane meets.</summary>
    public CellSums<T> SweepEachPlane()
    {
        Debug.Assert(!_block.Choices.IsLimited, "Under limits, cells have other walls than the items' planes.");
        Sweeps.EachPlane(_block);
        return new CellSums<T>(_block);
    }

    /// <summary>In any dimension: every valid selection.</summary>
    public CellSums<T> WalkSubsets()
    {
        Subsets.List(_block);
        return new CellSums<T>(_block);
    }
}
