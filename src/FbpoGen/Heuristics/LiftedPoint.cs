using FbpoGen.Images;
using FbpoGen.Numerics;

namespace FbpoGen.Heuristics;

/// <summary>Values for the items of a <see cref="LiftedImage"/>, with the quantities that follow from them.</summary>
internal sealed class LiftedPoint(LiftedImage image)
{
    private readonly double[] _values = new double[image.Variables], _pulls = new double[image.Variables];
    private readonly int[] _numbers = Indices.Below(image.Items);

    public Span<double> Items => _values.AsSpan(0, image.Items);

    /// <summary>Every variable, as of the last <see cref="Update"/>.</summary>
    public ReadOnlySpan<double> All => _values;

    /// <summary>The items' numbers, from 0 up.</summary>
    public ReadOnlySpan<int> Numbers => _numbers;

    /// <summary>The objective, as of the last <see cref="Update"/>.</summary>
    public double Value { get; private set; }

    public void MoveTo(ulong[][] selections)
    {
        Items.Clear();
        for (int block = 0; block < image.Blocks; block++)
        {
            foreach (int item in Bits.Members(selections[block]))
                _values[image.Firsts[block] + item] = 1;
        }
    }

    /// <summary>Works out the quantities from the items.</summary>
    public void Update()
    {
        for (int i = 0; i < image.Forms.Length; i++)
            _values[image.Items + i] = image.Forms[i].Sum.Constant + image.Forms[i].Sum.Entries.All.Dot(_values);
        for (int p = 0; p < image.Products.Length; p++)
            _values[image.FirstProduct + p] = _values[image.Products[p].Left] * _values[image.Products[p].Right];
        Value = image.Objective.Constant + image.Objective.Entries.All.Dot(_values);
    }

    /// <summary>Writes the derivative of a sum in each item of one block, at that item's place.</summary>
    public void Differentiate(SparseVector sum, int block, Span<double> slopes)
    {
        (int first, int end) = (image.Firsts[block], image.Firsts[block + 1]);
        slopes[first..end].Clear();
        sum.Between(first, end).AddTo(slopes, 1);

        // The chain rule, from the last product back to the forms.
        _pulls.AsSpan(image.Items).Clear();
        sum.Between(image.Items, image.Variables).AddTo(_pulls, 1);
        for (int p = image.Products.Length - 1; p >= 0; p--)
        {
            (int left, int right) = image.Products[p];
            _pulls[left] += _pulls[image.FirstProduct + p] * _values[right];
            _pulls[right] += _pulls[image.FirstProduct + p] * _values[left];
        }

        for (int i = 0; i < image.Forms.Length; i++)
        {
            if (image.Forms[i].Block == block && _pulls[image.Items + i] != 0)
                image.Forms[i].Sum.Entries.All.AddTo(slopes, _pulls[image.Items + i]);
        }
    }
}
