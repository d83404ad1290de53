namespace FbpoGen.Modeling;

/// <summary>An objective as its user stated it: a <see cref="Problem"/> or a <see cref="Polynomial"/>.</summary>
internal interface IModel : ISolvable
{
    /// <summary>The same model on copies of its blocks, which may have other limits and other fixed items.</summary>
    IModel On(IReadOnlyList<Block> blocks);

    /// <summary>A model with no objective, on copies of the blocks, that has only some of the constraints.</summary>
    IModel WithRulesOnly(IReadOnlyList<Block> blocks, IEnumerable<IConstraint> constraints);
}
