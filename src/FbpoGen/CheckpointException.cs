namespace FbpoGen;

/// <summary>
/// A checkpoint file cannot be resumed from: it is damaged, or belongs to another solve. The file is left as it was.
/// </summary>
public sealed class CheckpointException : Exception
{
    internal CheckpointException(string path, string fault)
        : base($"{path}: {fault} Name another file, or delete this one to start afresh.")
    {
    }
}
