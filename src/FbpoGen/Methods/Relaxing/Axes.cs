using FbpoGen.Matrices;

namespace FbpoGen.Methods.Relaxing;

/// <summary>The directions in the space of the forms along which a node has ranges: first the forms, and then any others.</summary>
internal sealed class Axes
{
    public Axes(int forms, double[][] others)
    {
        Forms = forms;
        All = new Matrix(forms + others.Length, forms);
        for (int i = 0; i < forms; i++)
            All[i, i] = 1;
        for (int k = 0; k < others.Length; k++)
            others[k].CopyTo(All[forms + k]);
    }

    public int Forms { get; }

    public int Count => All.Rows;

    /// <summary>A row for each axis.</summary>
    public Matrix All { get; }

    /// <summary>The rows that are not forms.</summary>
    public Matrix Others => All.RowSlice(Forms, Count - Forms);
}
