namespace DelayTimeMaintenance.Json;

/// <summary>Marks a type with its JSON form: one mapping that both reads and writes it, so that the two cannot drift apart.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct)]
internal abstract class JsonForm : Attribute
{
    /// <summary>What errors call a value of this type that stands alone.</summary>
    public virtual string? Title => null;

    public static JsonForm Of<T>() =>
        Cache<T>.Form ?? throw new NotSupportedException($"{typeof(T).Name} is not one of the library's stored types.");

    /// <summary>Passes each member through the map, and builds the value from what comes back. When reading there is no value yet.</summary>
    public abstract object Map(JsonMap json, object? value);

    private static class Cache<T>
    {
        public static readonly JsonForm? Form = (JsonForm?)GetCustomAttribute(typeof(T), typeof(JsonForm));
    }
}

/// <summary>The form of a class.</summary>
internal abstract class JsonForm<T> : JsonForm
    where T : class
{
    public sealed override object Map(JsonMap json, object? value) => Map(json, (T?)value);

    protected abstract T Map(JsonMap json, T? x);
}
