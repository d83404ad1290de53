namespace FbpoGen;

// An array converts to ReadOnlyMemory, so one overload for each type of entry serves both.
public sealed partial class Selection<T>
{
    /// <summary>Adds up a vector over the chosen items. Each is an array or a memory, and all have one length.</summary>
    public VectorSum<double> VectorSum(Func<T, ReadOnlyMemory<float>> selector) =>
        new VectorSum<double>().Add(Chosen.Select(selector), sign: 1);

    /// <inheritdoc cref="VectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public VectorSum<double> VectorSum(Func<T, ReadOnlyMemory<double>> selector) =>
        new VectorSum<double>().Add(Chosen.Select(selector), sign: 1);

    /// <inheritdoc cref="VectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public VectorSum<decimal> VectorSum(Func<T, ReadOnlyMemory<decimal>> selector) =>
        new VectorSum<decimal>().Add(Chosen.Select(selector), sign: 1);

    /// <summary>Adds a vector for each chosen item, and subtracts it for each of the others.</summary>
    public VectorSum<double> SignedVectorSum(Func<T, ReadOnlyMemory<float>> selector) =>
        VectorSum(selector).Add(Others.Select(selector), sign: -1);

    /// <inheritdoc cref="SignedVectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public VectorSum<double> SignedVectorSum(Func<T, ReadOnlyMemory<double>> selector) =>
        VectorSum(selector).Add(Others.Select(selector), sign: -1);

    /// <inheritdoc cref="SignedVectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public VectorSum<decimal> SignedVectorSum(Func<T, ReadOnlyMemory<decimal>> selector) =>
        VectorSum(selector).Add(Others.Select(selector), sign: -1);
}
