namespace FbpoGen.Methods.Searching;

/// <summary>Reusable objects, handed out like a stack: lowering <see cref="Count"/> takes the newest back.</summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private readonly List<T> _all = [];

    public int Count { get; set; }

    public T Take()
    {
        if (Count == _all.Count)
            _all.Add(create());
        return _all[Count++];
    }
}
