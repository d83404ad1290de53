using FbpoGen.Generator.Algebra;

namespace FbpoGen.Generator.Lowering;

/// <summary>A stretch of the copy in which everything computed so far, here or further out, is certain to have run.</summary>
/// <param name="outer">The region whose values this one may use, or null.</param>
/// <param name="script">Where its code goes.</param>
/// <param name="mayBeSkipped">Whether a run of the term can leave it out, or pass through it more than once.</param>
internal sealed class Region(Region? outer, Script script, bool mayBeSkipped)
{
    private readonly Dictionary<string, Leaf> _leaves = [];
    private readonly Dictionary<string, Polynomial> _calls = [];

    public Script Script => script;

    public bool MayBeSkipped => mayBeSkipped;

    /// <summary>The leaf with a key, which is computed here unless it has been already.</summary>
    public Leaf Leaf(string key, Func<Leaf> compute) => Known(region => region._leaves, key) ?? (_leaves[key] = compute());

    /// <summary>The same for the result of a call.</summary>
    public Polynomial Call(string key, Func<Polynomial> compute) => Known(region => region._calls, key) ?? (_calls[key] = compute());

    private T? Known<T>(Func<Region, Dictionary<string, T>> table, string key)
        where T : class => table(this).TryGetValue(key, out T? known) ? known : outer?.Known(table, key);
}
