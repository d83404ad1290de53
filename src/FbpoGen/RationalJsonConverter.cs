using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>Writes a <see cref="Rational"/> as a string such as "7" or "-7/2", in lowest terms, and reads that back.</summary>
public sealed class RationalJsonConverter : JsonConverter<Rational>
{
    /// <inheritdoc/>
    public override Rational Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Read(ref reader);

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Rational value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WriteStringValue(Exact.Format(Exact.Checked(value, nameof(value))));
    }

    internal static Rational Read(ref Utf8JsonReader reader)
    {
        string[] parts = reader.TokenType == JsonTokenType.String ? reader.GetString()!.Split('/') : [];
        BigInteger denominator = BigInteger.One;
        bool hasDenominator = parts.Length == 1 || (parts.Length == 2 && TryParse(parts[1], out denominator));
        if (hasDenominator && denominator.Sign > 0 && TryParse(parts[0], out BigInteger numerator))
            return Exact.Ratio(numerator, denominator);
        throw new JsonException("An exact number is a string that holds an integer or a fraction, such as \"-7/2\".");
    }

    private static bool TryParse(string text, out BigInteger value) =>
        BigInteger.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);
}
