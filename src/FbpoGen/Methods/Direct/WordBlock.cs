using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// One block as the direct solver sees it: a column of machine words for each form, over its open items as 0/1 variables. One instance
/// serves one solve after another.
/// </summary>
internal sealed class WordBlock
{
    /// <summary>The most forms on a block.</summary>
    public const int MostForms = 12;

    private readonly long[] _constants = new long[MostForms], _totals = new long[MostForms], _sums = new long[MostForms];
    private readonly double[] _masses = new double[MostForms];
    private Scratch _weights, _wideWeights, _gains;

    public OpenChoices Choices { get; } = new();

    public CellList Cells { get; } = new();

    public Crossings Crossings { get; } = new();

    public int Size => Choices.Count;

    public int Dimension { get; private set; }

    /// <summary>
    /// Whether the last form occurs only in a linear term, whose coefficient is not negative. No gradient is negative along its axis
    /// then, so half of the cells are enough.
    /// </summary>
    public bool HasLinearAxis { get; private set; }

    /// <summary>
    /// Whether complementing every block leaves the objective as it is, and this block has been picked to make use of that.
    /// </summary>
    public bool IsMirrored { get; set; }

    /// <summary>Whether the cells of the gradients whose last coordinate is not negative are enough.</summary>
    public bool NeedsOneSide => HasLinearAxis || IsMirrored;

    /// <summary>Whether the plan is to walk the valid selections, because no sweep can run or would be quicker.</summary>
    public bool HasFewSubsets { get; set; }

    /// <summary>Each form with only the required items chosen.</summary>
    public ReadOnlySpan<long> Constants => _constants.AsSpan(0, Dimension);

    /// <summary>Each form's <see cref="WordForm.Mass"/>.</summary>
    public ReadOnlySpan<double> Masses => _masses.AsSpan(0, Dimension);

    /// <summary>The columns, one after another.</summary>
    public ReadOnlySpan<long> AllWeights => _weights.Take<long>(Dimension * Size);

    /// <summary>Each form at the selection that the block is held at.</summary>
    public Span<long> Sums => _sums.AsSpan(0, Dimension);

    /// <summary>Makes room for the forms, once the choices have been loaded.</summary>
    public void Reset(int dimension, bool hasLinearAxis)
    {
        (Dimension, HasLinearAxis, IsMirrored) = (dimension, hasLinearAxis, false);
        _weights.Take<long>(dimension * Size);
        Cells.Reset(dimension);
    }

    /// <summary>Takes one of the forms, times 1 or −1.</summary>
    public void Load(int number, in WordForm form, int sign)
    {
        ReadOnlySpan<long> given = form.Column;
        Span<long> column = Column(number);
        long factor = form.IsSigned ? 2 * sign : sign, total = factor * form.Total;
        if (!Choices.IsWholeBlock)
        {
            ReadOnlySpan<int> positions = Choices.Positions;
            total = 0;
            for (int k = 0; k < column.Length; k++)
                total += column[k] = factor * given[positions[k]];
        }
        else if (factor == 1)
        {
            given.CopyTo(column);
        }
        else
        {
            for (int k = 0; k < column.Length; k++)
                column[k] = factor * given[k];
        }

        (_constants[number], _totals[number], _masses[number]) = (sign * form.ValueAt(Choices.Required), total, form.Mass);
    }

    /// <summary>What a form's values at any selection and at its complement add up to.</summary>
    public long SumOfOpposites(int form) => 2 * _constants[form] + _totals[form];

    /// <summary>Whether each selection's complement is valid too, and negates every form.</summary>
    public bool IsOdd()
    {
        for (int form = 0; form < Dimension; form++)
        {
            if (Choices.IsLimited || SumOfOpposites(form) != 0)
                return false;
        }

        return true;
    }

    /// <summary>A form's least value, count limits aside, and how much greater it can be.</summary>
    public (long Least, long Width) RangeOf(int form)
    {
        long negative = 0;
        foreach (long weight in Column(form))
            negative += weight & weight >> 63;
        return (_constants[form] + negative, _totals[form] - 2 * negative);
    }

    public ReadOnlySpan<long> Weights(int form) => Column(form);

    /// <summary>A form's weights in a type that is at least as wide.</summary>
    public ReadOnlySpan<T> Weights<T>(int form)
        where T : unmanaged, IBinaryInteger<T> => typeof(T) == typeof(long)
        ? MemoryMarshal.Cast<long, T>(Column(form))
        : Widen(Column(form), _wideWeights.Take<T>(Dimension * Size).Slice(form * Size, Size));

    /// <summary>A place for each item's gain.</summary>
    public Span<T> Gains<T>()
        where T : unmanaged => _gains.Take<T>(Size);

    /// <summary>Holds the block at its best selection for a gradient.</summary>
    public void Respond<T>(ReadOnlySpan<T> gradient)
        where T : unmanaged, IBinaryInteger<T>
    {
        Span<T> gains = Gains<T>();
        gains.Clear();
        for (int form = 0; form < Dimension; form++)
        {
            ReadOnlySpan<long> weights = Column(form);
            T price = gradient[form];
            for (int k = 0; k < gains.Length; k++)
                gains[k] += price * T.CreateTruncating(weights[k]);
        }

        ReadOnlySpan<int> chosen = Choices.Choose(gains);
        for (int form = 0; form < Dimension; form++)
        {
            ReadOnlySpan<long> weights = Column(form);
            long sum = _constants[form];
            foreach (int item in chosen)
                sum += weights[item];
            _sums[form] = sum;
        }
    }

    public static Span<T> Widen<T>(ReadOnlySpan<long> words, Span<T> wide)
        where T : IBinaryInteger<T>
    {
        for (int k = 0; k < words.Length; k++)
            wide[k] = T.CreateTruncating(words[k]);
        return wide;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> Column(int form) => _weights.Take<long>(Dimension * Size).Slice(form * Size, Size);
}
