using SvFast.Data.Writing;

namespace SvFast.Data;

/// <summary>
/// Saves and restores live filters. A restored filter goes on exactly as the saved one would have, and needs no fit. Its file opens in
/// every later release, and is written under a temporary name and then renamed.
/// </summary>
public static class FilterFile
{
    /// <summary>Saves a filter as JSON.</summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void Save(VolatilityFilter filter, string path) => AtomicFile.Write(path, stream => Write(filter, stream));

    /// <summary>Loads a saved filter.</summary>
    /// <exception cref="DataFileException">The file is missing, damaged, edited, of another kind, or from a newer release.</exception>
    public static VolatilityFilter Load(string path) => FilterJson.Format.Load(path, FilterJson.Read);

    /// <summary>Writes what <see cref="Save"/> would to a stream, which stays open.</summary>
    public static void Write(VolatilityFilter filter, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(filter);
        FilterJson.Format.For(filter.Model).Write(stream, json => FilterJson.Write(json, filter));
    }

    /// <summary>Reads a saved filter from a stream, which stays open.</summary>
    /// <exception cref="DataFileException">The content is damaged, edited, of another kind, or from a newer release.</exception>
    public static VolatilityFilter Read(Stream stream) => FilterJson.Format.Read(stream, FilterJson.Read);
}
