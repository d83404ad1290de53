namespace FbpoGen.Generator.Model;

/// <summary>The types that a term computes in.</summary>
internal enum NumberType
{
    Int,
    Long,
    BigInteger,
    Float,
    Double,
    Decimal,
    Rational,
}

internal static class NumberTypes
{
    public static bool IsInteger(this NumberType type) => type is NumberType.Int or NumberType.Long or NumberType.BigInteger;

    /// <summary>Whether C# converts implicitly.</summary>
    public static bool WidensTo(this NumberType from, NumberType to) => from == to || from switch
    {
        NumberType.Int => true,
        NumberType.Long => to != NumberType.Int,
        NumberType.BigInteger => to == NumberType.Rational,
        NumberType.Float => to == NumberType.Double,
        _ => false,
    };

    /// <summary>The one of the types that all the others widen to, or double if there is none.</summary>
    public static NumberType Common(IReadOnlyList<NumberType> types) =>
        types.Where(to => types.All(from => from.WidensTo(to))).DefaultIfEmpty(NumberType.Double).First();

    public static string Code(this NumberType type) => type switch
    {
        NumberType.BigInteger => "global::System.Numerics.BigInteger",
        NumberType.Rational => "global::Rationals.Rational",
        _ => type.ToString().ToLowerInvariant(),
    };
}
