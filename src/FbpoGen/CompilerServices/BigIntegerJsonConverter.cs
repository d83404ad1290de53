using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FbpoGen.CompilerServices;

/// <summary>Writes a <see cref="BigInteger"/> as a string of digits. System.Text.Json alone would write its properties.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BigIntegerJsonConverter : JsonConverter<BigInteger>
{
    /// <inheritdoc/>
    public override BigInteger Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        RationalJsonConverter.Read(ref reader) is { Denominator.IsOne: true } value
            ? value.Numerator
            : throw new JsonException("The number is not an integer.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, BigInteger value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
}
