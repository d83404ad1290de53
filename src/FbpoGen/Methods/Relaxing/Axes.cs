using FbpoGen.Matrices;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// The directions in the space of the forms along which a node has ranges: first the forms, then those to split along, and last the
/// sums of linear constraints.
/// </summary>
internal sealed class Axes
{
    public Axes(int forms, double[][] directions, double[][] sums)
    {
        (Forms, FirstSum) = (forms, forms + directions.Length);
        double[][] others = [.. directions, .. sums];
        All = new Matrix(forms + others.Length, forms);
        for (int i = 0; i < forms; i++)
            All[i, i] = 1;
        for (int k = 0; k < others.Length; k++)
            others[k].CopyTo(All[forms + k]);
    }

    public int Forms { get; }

    public int FirstSum { get; }

    public int Count => All.Rows;

    /// <summary>A row for each axis.</summary>
    public Matrix All { get; }

    /// <summary>The rows that are not forms.</summary>
    public Matrix Others => All.RowSlice(Forms, Count - Forms);
}
