using FbpoGen.Numerics;

namespace FbpoGen.Arrangements;

/// <summary>Lists cells through the bases that own them.</summary>
/// <remarks>
/// For the cell with signs s, minimize (s₀h₀, s₁h₁, …) lexicographically subject to sₖhₖ ≥ εᵏ⁺¹, for a tiny ε. That linear
/// program has exactly one optimal basis b₀ &lt; b₁ &lt; …, which owns the cell. Call the normals that b[i..] spans and
/// b[i+1..] does not layer i. The basis is feasible just when each bᵢ is the first normal of its layer, and every normal
/// there has the sign of its bᵢ term. It is optimal just when, for each i, the first normal with a bᵢ term has that term's
/// sign. If that normal is bᵢ itself, both signs of bᵢ will do; otherwise it is in a lower layer and settles the sign.
/// So the walk picks bases from the last normal down, and a sweep in the plane finds every b₁ at once.
/// </remarks>
internal sealed class BasisWalk(Arrangement arrangement, WalkHost host, bool half, long firstPiece, long endPiece)
{
    private readonly int _rank = arrangement.Rank;
    private readonly int[] _firstBasis = arrangement.FirstBasis;

    // Column i holds the bᵢ terms once bᵢ is chosen. Those that are not yet taken come first.
    private readonly int[] _columns = [.. arrangement.Columns];
    private readonly Layer[] _layers = new Layer[arrangement.Rank + 1];

    // The normals that are in a chosen layer or zero, as a stack and as flags.
    private readonly int[] _placed = new int[arrangement.Count];
    private readonly bool[] _isPlaced = new bool[arrangement.Count];

    private readonly ulong[] _cell = Bits.Empty(arrangement.Count);
    private readonly AngularOrder _order = new(arrangement.Count, host);
    private long _planePiece, _cellsInPlane;

    public void Run()
    {
        Tableau normals = arrangement.Normals;
        if (_rank < 2)
        {
            for (int side = 1; side >= (half || _rank == 0 ? 1 : -1); side -= 2)
            {
                for (int row = 0; _rank == 1 && row < arrangement.Count; row++)
                    SetSign(row, side * normals.Sign(row, _columns[0]) * normals.Sign(_firstBasis[0], _columns[0]));
                host.Report(_cell);
            }

            return;
        }

        // b₀ is always the first non-zero normal. It enters the basis at once, but its layer is what is left at the end.
        ref Layer zeros = ref _layers[_rank];
        (zeros.Pivot, zeros.Tableau) = (arrangement.Count, new Tableau(normals, host));
        zeros.Tableau.Pivot(_firstBasis[0], _columns[0]);
        for (int row = 0; row < arrangement.Count && host.Spend(5); row++)
        {
            if (Vanishes(normals, row, _rank))
                Place(ref zeros, row);
        }

        Choose(_rank - 1, (0, arrangement.Pieces.Count));
    }

    private void Choose(int level, (long First, long End) pieces)
    {
        Tableau above = _layers[level + 1].Tableau;
        if (level == 1)
        {
            (_planePiece, _cellsInPlane) = (pieces.First, 0);
            SweepPlane(above);
            return;
        }

        ref Layer layer = ref _layers[level];
        layer.Tableau ??= new Tableau(above, host);
        for (int row = _firstBasis[level]; row < _layers[level + 1].Pivot && host.Spend(20); row++)
        {
            (long First, long End) narrowed = arrangement.Pieces.Narrow(pieces, _rank - 1 - level, row);
            if (narrowed.First >= endPiece)
                return;
            int column = _isPlaced[row] || narrowed.End <= firstPiece ? -1 : above.PivotColumn(row, _columns.AsSpan(1, level));
            if (column < 0)
                continue;

            int slot = Array.IndexOf(_columns, column);
            (_columns[slot], _columns[level]) = (_columns[level], column);
            layer.Tableau.Pivot(layer.Pivot = row, column);
            if (TryFillLayer(level))
                Choose(level - 1, narrowed);
            for (int i = layer.Start; i < layer.End; i++)
                _isPlaced[_placed[i]] = false;
            (_columns[level], _columns[slot]) = (_columns[slot], column);
        }
    }

    // Fails when the pivot is not the first normal of its layer.
    private bool TryFillLayer(int level)
    {
        ref Layer layer = ref _layers[level];
        layer.Start = layer.End = _layers[level + 1].End;
        for (int row = _firstBasis[0] + 1; row < _isPlaced.Length && !host.IsStopped; row++)
        {
            if (_isPlaced[row] || (row != layer.Pivot && !Vanishes(layer.Tableau, row, level)))
                continue;
            if (row < layer.Pivot)
                return false;
            Place(ref layer, row);
            SetSign(row, layer.Tableau.Sign(row, _columns[level]));
        }

        return !host.IsStopped;
    }

    private bool Vanishes(Tableau tableau, int row, int columns)
    {
        for (int i = columns - 1; i >= 0; i--)
        {
            if (tableau.Sign(row, _columns[i]) != 0)
                return false;
        }

        return true;
    }

    private void Place(ref Layer layer, int row)
    {
        _placed[layer.End++] = row;
        _isPlaced[row] = true;
    }

    private void SweepPlane(Tableau plane)
    {
        _order.Reset(plane, _columns[0], _columns[1]);
        int first = -1;
        for (int row = 0; row < _isPlaced.Length && host.Spend(5); row++)
        {
            if (_isPlaced[row])
                continue;
            int y = row == _firstBasis[0] ? 0 : _order.Add(row);
            SetSign(row, y != 0 ? y : plane.Sign(row, _columns[0]));
            first = first < 0 && y != 0 ? row : first;
            if (first < 0 && row >= _layers[2].Pivot)
                return;
        }

        _order.Sort();
        Sweep(plane, first);
        if (half)
            return;

        // The sweep has turned every normal but those parallel to b₀, so it ends next to where the other half begins.
        for (int row = 0; row < _isPlaced.Length; row++)
        {
            if (!_isPlaced[row] && _order.YSign(row) == 0)
                Bits.Flip(_cell, row);
        }

        Sweep(plane, first);
    }

    // Each class of parallel normals is a layer 1. It owns the cell on its side away from the first normal with a b₁ term.
    private void Sweep(Tableau plane, int first)
    {
        ReadOnlySpan<int> rows = _order.Rows;
        bool isPastFirst = false;
        for (int start = 0, end; start < rows.Length && !host.IsStopped; start = end)
        {
            int pivot = rows[start];
            for (end = start + 1; end < rows.Length && host.Spend(10) && _order.Compare(rows[start], rows[end]) == 0; end++)
                pivot = Math.Min(pivot, rows[end]);
            bool isBasis = pivot < _layers[2].Pivot;
            _layers[1].Pivot = pivot;
            if (isBasis && !isPastFirst)
                Orient(plane, 2);
            foreach (int row in rows[start..end])
                Bits.Flip(_cell, row);
            isPastFirst |= pivot == first;
            if (isBasis && isPastFirst)
                Orient(plane, 2);
        }
    }

    // Gives the layers from this one up their signs, and reports each cell that results.
    private void Orient(Tableau plane, int level)
    {
        for (; level < _rank; level++)
        {
            int sign = SettledSign(plane, level);
            if (sign == 0)
            {
                Turn(level, 1);
                Orient(plane, level + 1);
                if (host.IsStopped)
                    return;
            }

            Turn(level, sign == 0 ? -1 : sign);
        }

        PieceNumbering pieces = arrangement.Pieces;
        long piece = pieces.Slices == 1 ? _planePiece : _planePiece + _cellsInPlane++ / pieces.RunLength % pieces.Slices;
        if (host.Spend(50) && piece >= firstPiece && piece < endPiece)
            host.Report(_cell);
    }

    // Zero when both signs will do. The first normal with a given term is independent of the earlier ones, which have none.
    private int SettledSign(Tableau plane, int level)
    {
        int last = _layers[1].Pivot;
        for (int i = 1, basic = 1; _firstBasis[i] < _layers[level].Pivot; i++)
        {
            int row = _firstBasis[i];
            while (_layers[basic].Pivot < row)
                basic++;
            int term = _layers[basic].Pivot == row
                ? 0
                : _order.YSign(last) * plane.CrossSign(row, last, _columns[level], _columns[1]);
            if (term != 0)
                return Bits.Get(_cell, row) ? term : -term;
        }

        return 0;
    }

    private void Turn(int level, int sign)
    {
        ref Layer layer = ref _layers[level];
        if (Bits.Get(_cell, layer.Pivot) == sign > 0)
            return;
        for (int i = layer.Start; i < layer.End; i++)
            Bits.Flip(_cell, _placed[i]);
    }

    private void SetSign(int row, int sign) => _cell[row >> 6] = _cell[row >> 6] & ~(1UL << row) | (sign > 0 ? 1UL : 0UL) << row;

    /// <summary>A basic normal, the tableau once it has entered, and where its layer lies on the stack.</summary>
    private struct Layer
    {
        public int Pivot, Start, End;
        public Tableau Tableau;
    }
}
