using System.Collections;
using System.ComponentModel;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Writes a list of <see cref="Rational"/> or <see cref="BigInteger"/>, which may hold nulls, as strings.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ExactListJsonConverter : JsonConverter<IEnumerable>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IEnumerable).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    public override IEnumerable Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A solution can be written as JSON, but not read from it.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, IEnumerable value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        writer.WriteStartArray();
        foreach (object? number in value)
            writer.WriteStringValue(number is null ? null : Exact.Format(number is BigInteger whole ? whole : (Rational)number));
        writer.WriteEndArray();
    }
}
