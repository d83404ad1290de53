using System.Numerics;

namespace FbpoGen.Presolve.Spins;

/// <summary>A <see cref="SpinQuadratic"/> that is being edited. No coupling in it is zero.</summary>
internal sealed class SpinGraph
{
    private readonly List<Dictionary<int, BigInteger>> _couplings;

    public SpinGraph(SpinQuadratic quadratic)
    {
        int[] degrees = new int[quadratic.Count];
        foreach ((int first, int second, _) in quadratic.Couplings)
        {
            degrees[first]++;
            degrees[second]++;
        }

        _couplings = [.. degrees.Select(degree => new Dictionary<int, BigInteger>(degree))];
        Offset = quadratic.Offset;
        foreach ((int first, int second, BigInteger weight) in quadratic.Couplings)
            Couple(first, second, weight);
    }

    public BigInteger Offset { get; set; }

    public int Count => _couplings.Count;

    /// <summary>The weight between a spin and each of its neighbours. Callers only read it.</summary>
    public Dictionary<int, BigInteger> this[int spin] => _couplings[spin];

    public int AddSpin()
    {
        _couplings.Add([]);
        return Count - 1;
    }

    /// <summary>Adds weight × first × second. A spin times itself is 1.</summary>
    public void Couple(int first, int second, BigInteger weight)
    {
        if (first == second)
        {
            Offset += weight;
            return;
        }

        BigInteger sum = _couplings[first].GetValueOrDefault(second) + weight;
        if (sum.IsZero)
            Uncouple(first, second);
        else
            _couplings[first][second] = _couplings[second][first] = sum;
    }

    /// <summary>Removes the coupling of two spins, and returns its weight.</summary>
    public BigInteger Uncouple(int first, int second)
    {
        _couplings[first].Remove(second);
        _couplings[second].Remove(first, out BigInteger weight);
        return weight;
    }

    /// <summary>Removes all the couplings of a spin, and returns them.</summary>
    public Pull[] Isolate(int spin)
    {
        var pulls = new Pull[_couplings[spin].Count];
        int next = 0;
        foreach ((int other, BigInteger weight) in _couplings[spin])
        {
            pulls[next++] = new Pull(other, weight);
            _couplings[other].Remove(spin);
        }

        _couplings[spin].Clear();
        return pulls;
    }
}

/// <summary>A coupling, as one of its two spins sees it.</summary>
internal readonly record struct Pull(int Other, BigInteger Weight);
