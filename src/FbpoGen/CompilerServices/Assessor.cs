using System.ComponentModel;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>Collects an assessment: first each block's selection, then what the user's terms give for them.</summary>
/// <param name="problem">A problem whose blocks and constraints have been read.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Assessor(ProblemBuilder problem)
{
    private readonly List<BrokenLimit> _broken = [];
    private readonly List<int[]> _chosen = [];
    private IReadOnlyList<ConstraintSlack>? _brokenConstraints;

    /// <summary>
    /// Whether a limit or a constraint is broken. A term need have no value then, so its exception is kept for whoever reads it.
    /// </summary>
    public bool HasBrokenLimits => _broken.Count > 0 || BrokenConstraints.Count > 0;

    /// <summary>The terms so far.</summary>
    public TermShares Shares { get; } = new();

    // They are checked exactly, as the solver checks them, so no rounding can make a solution look invalid.
    private IReadOnlyList<ConstraintSlack> BrokenConstraints =>
        _brokenConstraints ??= problem.SlacksAt(problem.Bench.AssignmentOf(_chosen)).Broken;

    /// <summary>Finds the given items in the next block, and checks its limits.</summary>
    public Selection<T> Select<T>(string block, IEnumerable<T> chosen)
    {
        if (chosen is null)
            throw new ArgumentNullException(nameof(chosen), $"The chosen items of block '{block}' are null. Pass [] for none.");
        HeldBlock held = problem.Bench.Blocks.Single(entry => entry.Items.Block == block);
        var items = (ItemList<T>)held.Items;
        int[] indices = items.Locate(chosen);
        ulong[] bits = new Assignment((held.Variables, indices)).BitsOf(held.Variables);
        _broken.AddRange(Violations.All(held.Variables, bits, index => $"'{items.NameOf(index)}'"));
        _chosen.Add(indices);
        return items.SelectionOf(indices);
    }

    /// <summary>Adds the result of one call of a term.</summary>
    public void Add<T>(string term, T value)
        where T : struct
    {
        if (!Numbers.IsFinite(value))
            throw new InvalidOperationException($"Term '{term}' gives {Numbers.DescribeNotFinite(value)} at this selection.");
        Shares.Add(term, Numbers.ToRational(value));
    }

    /// <summary>Notes why a term has no value.</summary>
    public void Fail(string term, Exception cause) => Shares.Fail(term, cause);

    /// <summary>The assessment, with the generated view of <see cref="Shares"/>.</summary>
    public Assessment<TValue, TTerms> Finish<TValue, TTerms>(TTerms terms)
        where TValue : struct => new(Shares, terms, _broken.AsReadOnly(), BrokenConstraints);
}
