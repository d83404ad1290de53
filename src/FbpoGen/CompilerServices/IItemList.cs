namespace FbpoGen.CompilerServices;

/// <summary>The items of one block, whatever their type.</summary>
internal interface IItemList
{
    /// <summary>The block's name.</summary>
    string Block { get; }

    int Count { get; }

    /// <summary>The group of an item as people read it, if the block's limits have groups.</summary>
    string GroupNameOf(int index);

    /// <summary>An item as people read it: its key, if the block has one.</summary>
    string NameOf(int index);

    /// <summary>The text of each item's key.</summary>
    /// <exception cref="InvalidOperationException">The block has no key, or two items share one.</exception>
    string[] KeyTexts();
}
