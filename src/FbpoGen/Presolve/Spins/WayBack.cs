using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve.Spins;

/// <summary>
/// The steps of a reduction, by which any signs of the spins that are left become a selection of the part that is worth just as much.
/// Spins are held as the set of those that are +1.
/// </summary>
/// <param name="variables">The number of the part's variables.</param>
internal sealed class WayBack(int variables)
{
    private readonly List<Step> _steps = [];
    private int _spins = variables + 1;

    public bool IsEmpty => _steps.Count == 0;

    /// <summary>The spin has gone. It takes the sign of the sum of these pulls.</summary>
    public void AddResponse(int spin, Pull[] pulls) => _steps.Add(new Response(spin, pulls));

    /// <summary>The piece now hangs on a new spin, which is a copy of its top.</summary>
    public void AddCopy(Piece piece, int copy)
    {
        _steps.Add(new Copy(piece, copy));
        _spins = copy + 1;
    }

    /// <summary>The spins of a selection. What is left of the part is worth at least as much there.</summary>
    public ulong[] ToSpins(ulong[] chosen)
    {
        ulong[] up = Bits.Empty(_spins);
        Bits.Set(up, 0);
        foreach (int variable in Bits.Members(chosen))
            Bits.Set(up, variable + 1);
        foreach (Copy copy in _steps.OfType<Copy>())
            Bits.Put(up, copy.Spin, Bits.Get(up, copy.Piece.Top));
        return up;
    }

    public ulong[] ToSelection(ulong[] spins)
    {
        ulong[] up = [.. spins];
        for (int k = _steps.Count - 1; k >= 0; k--)
            _steps[k].Undo(up);
        return Bits.Where(variables, variable => Bits.Get(up, variable + 1) == Bits.Get(up, 0));
    }

    private abstract record Step
    {
        public abstract void Undo(ulong[] up);
    }

    private sealed record Response(int Spin, Pull[] Pulls) : Step
    {
        public override void Undo(ulong[] up)
        {
            BigInteger field = 0;
            foreach ((int other, BigInteger weight) in Pulls)
                field += Bits.Get(up, other) ? weight : -weight;
            Bits.Put(up, Spin, field.Sign > 0);
        }
    }

    // Flipping a whole piece leaves its value as it is, and makes the copy agree with the top.
    private sealed record Copy(Piece Piece, int Spin) : Step
    {
        public override void Undo(ulong[] up)
        {
            if (Bits.Get(up, Spin) == Bits.Get(up, Piece.Top))
                return;
            foreach (int member in Piece.Members)
                Bits.Flip(up, member);
        }
    }
}
