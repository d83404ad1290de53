using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics.Components;

/// <summary>The ways in which a <see cref="ComponentSearch"/> changes its state. Sets of components have one bit for each.</summary>
internal sealed class ComponentMoves(ComponentState state, ComponentModel model)
{
    private const int MostRounds = 8, SeedTries = 300, MostSeedCells = 3, FibresPerComponent = 8;

    // Past the rank at which all components respond together, this many do.
    private const int GroupSize = 4;

    // The chances of dropping one more component, of an exclusive seed, and of growing any other seed before the rest respond.
    private const double OneMore = 0.3, Exclusive = 0.7, Alone = 0.3;

    private readonly int[] _shape = model.Table.Shape;
    private readonly int _longest = Array.IndexOf(model.Table.Shape, model.Table.Shape.Max());
    private SplitMix _random = new(1);
    private int[]? _fibres;

    /// <summary>A number from 0 to 1.</summary>
    public double NextShare() => Math.Abs(_random.NextSigned());

    /// <summary>One of so many components, and sometimes more.</summary>
    public int ChooseFew(int rank)
    {
        int chosen = 1 << _random.NextBelow(rank);
        while (NextShare() < OneMore)
            chosen |= 1 << _random.NextBelow(rank);
        return chosen;
    }

    /// <summary>Finds a best component for what the others leave, from a random start.</summary>
    public void Grow(int component, StopSignal stop)
    {
        Seed(component, isExclusive: false);
        Alternate([1 << component], stop);
    }

    /// <summary>Empties some components, and starts each again.</summary>
    public void Replace(int components, StopSignal stop)
    {
        state.Members.Clear(components);
        bool isExclusive = NextShare() < Exclusive;
        foreach (int component in Bits.ToIndices([(ulong)components]).TakeWhile(_ => !stop.IsSet))
        {
            // On its own, a component often grows back into the place that it had.
            if (!isExclusive && NextShare() < Alone)
                Grow(component, stop);
            else
                Seed(component, isExclusive);
        }
    }

    /// <summary>
    /// Starts afresh, with a component for each of the best fibres along the longest mode. Greedy components are far worse where the
    /// rank comes near the number of fibres. Returns false, and does nothing, where it is far from that.
    /// </summary>
    public bool TryTakeFibres(int rank, StopSignal stop)
    {
        if (model.Table.Entries.Count / _shape[_longest] > FibresPerComponent * rank)
            return false;
        _fibres ??= state.BestFibres(_longest, model.Rank);
        state.Members.Clear(~0);
        for (int component = 0; component < Math.Min(rank, _fibres.Length) && !stop.IsSet; component++)
        {
            foreach (int mode in ModesBut(_longest))
                state.Members[mode][new Unfolding(_shape, mode).IndexOf(_fibres[component])] |= 1 << component;
            state.Respond(_longest, 1 << component);
        }

        return true;
    }

    /// <summary>
    /// Lets the modes respond to each other in all of so many components: together if those are few, and else in groups.
    /// </summary>
    public void Settle(int rank, StopSignal stop)
    {
        int[] groups = new int[rank <= PatternCosts.MostComponents ? 1 : (rank + GroupSize - 1) / GroupSize];
        int[] order = Indices.Below(rank);
        for (int place = 0; place < rank; place++)
        {
            int other = place + _random.NextBelow(rank - place);
            (order[place], order[other]) = (order[other], order[place]);
            groups[place % groups.Length] |= 1 << order[place];
        }

        Alternate(groups, stop);
    }

    private IEnumerable<int> ModesBut(int excluded) => Indices.Below(_shape.Length).Where(mode => mode != excluded);

    // Starts an empty component on the fibres through a few cells in a line that want a cover. In a sparse table, what two fibres
    // share is likelier to be a pattern than all that one has. An exclusive seed takes its fibres away from the other components.
    private void Seed(int component, bool isExclusive)
    {
        int responding = isExclusive ? _longest : _random.NextBelow(_shape.Length);
        int[] index = new int[_shape.Length], seeded = [.. ModesBut(responding)];
        int cells = isExclusive && _random.NextBelow(2) == 0 ? 1 : 1 + _random.NextBelow(MostSeedCells);
        for (int cell = 0; cell < cells && FindWanting(index, cell == 0 ? Indices.Below(index.Length) : seeded); cell++)
        {
            foreach (int mode in seeded)
            {
                ref int pattern = ref state.Members[mode][index[mode]];
                pattern = (isExclusive ? 0 : pattern) | 1 << component;
            }
        }

        state.Respond(responding, 1 << component);
    }

    // Changes the index in some modes at random, until its cell wants a cover.
    private bool FindWanting(int[] index, int[] modes)
    {
        for (int tries = 0; tries < SeedTries; tries++)
        {
            foreach (int mode in modes)
                index[mode] = _random.NextBelow(_shape[mode]);
            if (state.WantsCover(index))
                return true;
        }

        return false;
    }

    private void Alternate(int[] groups, StopSignal stop)
    {
        int first = _random.NextBelow(_shape.Length);
        bool TryRespond(int turn)
        {
            bool hasChanged = false;
            for (int group = 0; group < groups.Length && !stop.IsSet; group++)
                hasChanged |= state.Respond((first + turn) % _shape.Length, groups[group]);
            return hasChanged;
        }

        Climb.InTurns(_shape.Length, MostRounds, TryRespond, stop);
    }
}
