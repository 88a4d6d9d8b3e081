using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DelayTimeMaintenance.Numerics;

/// <summary>Writes members as the caller's options ask, for converters written by hand.</summary>
internal readonly struct JsonOutput(Utf8JsonWriter writer, JsonSerializerOptions options)
{
    /// <summary>Writes a member's name, and returns the writer for its value.</summary>
    public Utf8JsonWriter Member(string member)
    {
        writer.WritePropertyName(JsonMembers.NameOf(member, options));
        return writer;
    }

    /// <summary>Writes a number. A null is left out if the options say so.</summary>
    public void Number(string member, double? number)
    {
        if (number is { } given)
        {
            Member(member);
            Value(given);
        }
        else if (options.DefaultIgnoreCondition == JsonIgnoreCondition.Never)
        {
            Member(member).WriteNullValue();
        }
    }

    public void Numbers(string member, IEnumerable<double> numbers)
    {
        Member(member).WriteStartArray();
        foreach (double number in numbers)
        {
            Value(number);
        }

        writer.WriteEndArray();
    }

    private void Value(double number)
    {
        if (options.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString))
        {
            writer.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
        }
        else
        {
            writer.WriteNumberValue(number);
        }
    }
}
