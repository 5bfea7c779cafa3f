namespace ClockExchange.Scenarios.Keys;

/// <summary>All the keys that one kind of mapping takes.</summary>
internal sealed class KeyTable(string name, params Key[] keys)
{
    /// <summary>Its name in the schema and the docs, and the <c>type</c> that picks it.</summary>
    public string Name => name;

    public IReadOnlyList<Key> Keys => keys;

    public string[] Names { get; } = Array.ConvertAll(keys, key => key.Name);

    public Key this[string key] => keys[Array.IndexOf(Names, key)];
}
