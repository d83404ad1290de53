using System.Diagnostics;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// The items that are in doubt over a leaf's cone, the heaviest first. The level's selection holds those that are surely chosen. For
/// each direction in the cone, some best selection has all of those, and others only from the open ones.
/// </summary>
internal sealed class OpenItems<TKernel>(OuterLevel level)
    where TKernel : struct, IKernel
{
    // Looking for ties among fewer is not worth it.
    private const int FewestTied = 12;

    // Past this many, a sort is cheaper than comparing each two.
    private const int ManyOpen = 64;

    private readonly ItemTiles _items = level.Zonotope.Items;
    private readonly SelectionSet _tried = new(level.Selection.Length);
    private readonly List<int> _slots = [];
    private double _decidedRadius;

    public int Count => _slots.Count;

    public ReadOnlySpan<int> Slots => CollectionsMarshal.AsSpan(_slots);

    /// <summary>About how many of them are distinct. If they are too many to be ordered, it is no fewer than are.</summary>
    public int Distinct { get; private set; }

    /// <summary>Whether a <see cref="ConeOrder"/> is worth its work. Without limits it finds only the zeros on own axes.</summary>
    public bool MayBeOrdered =>
        Count >= FewestTied && (level.Image.Limits is null ? level.Plan.OwnAxes.Any : Count <= ConeOrder.MostItems);

    /// <summary>The limits on them, or null if any choice is valid.</summary>
    public GroupLimits? Limits { get; private set; }

    /// <summary>The point of the items that are surely chosen.</summary>
    public double[] Decided { get; } = new double[level.Gradient.Length];

    /// <summary>The error that an open item adds to a point, per unit of its mass.</summary>
    public double ErrorPerMass { get; private set; }

    /// <summary>Forgets the selections that were tried, which were tried under other parents.</summary>
    public void Forget() => _tried.Clear();

    /// <summary>Finds them for a cone. False if the solve is halted first.</summary>
    public bool TryLoad(Cone cone)
    {
        level.Workspace.Meter.Spend((Decided.Length + 4) * level.Zonotope.Cost);
        _slots.Clear();
        level.Zonotope.Classify(cone.Rays, 0, level.Selection, _slots);
        Distinct = Count;
        GroupLimits? all = level.Image.Limits;
        if (all is not null && Count > ManyOpen)
            Distinct = KeepContenders(cone, all);
        if (MayBeOrdered && !level.Workspace.IsHalted)
            DecideByOrder(cone, all);
        if (level.Workspace.IsHalted)
            return false;
        Debug.Assert(all?.CanComplete(level.Selection, Slots) != false, "Some best selection is left, and it is valid.");
        SortByMass();
        Limits = Count == 0 ? null : all?.Given(level.Selection, Slots);

        // Adding the open items one by one rounds the decided sum again each time.
        ErrorPerMass = level.Zonotope.SumError(Count + Decided.Length + 2);
        _decidedRadius = level.Zonotope.Sum(level.Selection, Decided);
        _decidedRadius += ErrorPerMass * TKernel.Norm(Decided);
        return true;
    }

    /// <summary>Their indices in the block, in order.</summary>
    public int[] Items() => [.. _slots.Select(_items.ItemOf)];

    /// <inheritdoc cref="LeafCursor.Fingerprint"/>
    public long Fingerprint() => BitConverter.ToInt64(Wire.Fingerprint(writer => writer.WriteIndices(Items())));

    /// <summary>How far the true point can be from the computed one, when the open items that are chosen have this mass.</summary>
    public double RadiusOf(double mass) => _decidedRadius + ErrorPerMass * mass;

    /// <summary>Asks the next level about the level's selection, which has this point. A halted solve answers yes.</summary>
    public bool Try(ReadOnlySpan<double> point, double mass)
    {
        level.Workspace.Nodes++;
        level.Workspace.Meter.Spend(50 + level.Selection.Length);
        bool isWorthRemembering = level.IsReal || level.Next is OuterLevel;
        if (level.Workspace.IsHalted)
            return true;
        bool isNew = !isWorthRemembering || _tried.Add(level.Selection);
        return isNew && level.ProbeSelection<TKernel>(point, RadiusOf(mass));
    }

    // Under limits, slots are items. Along an own axis, the gradient has its orthant's sign all over the cone.
    private int KeepContenders(Cone cone, GroupLimits all)
    {
        int SignAlong(int axis) => !level.Plan.OwnAxes.Has(axis) ? 0 : cone.IsNegativeAlong(axis) ? -1 : 1;
        GroupLimits left = all.Given(level.Selection, Slots);
        (IntegerVector, int)[] forms = [.. level.Plan.Forms.Basis.Select((form, axis) => (form, SignAlong(axis)))];
        return new Contenders(all.GroupOf, forms, level.Workspace.Meter).Keep(_slots, k => left.Groups[left.GroupOf[k]].Most);
    }

    private void DecideByOrder(Cone cone, GroupLimits? all)
    {
        (ulong[] chosen, int[] left) = Fixing.Of(new ConeOrder(level, cone, Slots).Decide(all?.Given(level.Selection, Slots)));
        foreach (int k in Bits.Members(chosen))
            Bits.Set(level.Selection, _slots[k]);
        int[] open = Array.ConvertAll(left, k => _slots[k]);
        _slots.Clear();
        _slots.AddRange(open);
        Distinct = Math.Min(Distinct, open.DistinctBy(slot => _items.Masses[slot]).Count());
    }

    // Both ways are stable, which keeps identical items together. Most leaves have only a handful.
    private void SortByMass()
    {
        Span<int> slots = CollectionsMarshal.AsSpan(_slots);
        if (slots.Length > ManyOpen)
        {
            _slots.OrderByDescending(slot => _items.Masses[slot]).ToArray().CopyTo(slots);
            return;
        }

        for (int k = 1; k < slots.Length; k++)
        {
            for (int i = k; i > 0 && _items.Masses[slots[i]] > _items.Masses[slots[i - 1]]; i--)
                (slots[i], slots[i - 1]) = (slots[i - 1], slots[i]);
        }
    }
}
