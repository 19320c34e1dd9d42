using SvFast.Data.Writing;

namespace SvFast.Data;

/// <summary>Saves and restores multivariate filters, with the same promises as <see cref="FilterFile"/>.</summary>
public static class MultivariateFilterFile
{
    /// <inheritdoc cref="FilterFile.Save"/>
    public static void Save(MultivariateFilter filter, string path) => AtomicFile.Write(path, stream => Write(filter, stream));

    /// <inheritdoc cref="FilterFile.Load"/>
    public static MultivariateFilter Load(string path) => MultivariateFilterJson.Format.Load(path, MultivariateFilterJson.Read);

    /// <summary>Writes what <see cref="Save"/> would to a stream, which stays open.</summary>
    public static void Write(MultivariateFilter filter, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(filter);
        MultivariateFilterJson.FormatFor(filter).Write(stream, json => MultivariateFilterJson.Write(json, filter));
    }

    /// <inheritdoc cref="FilterFile.Read"/>
    public static MultivariateFilter Read(Stream stream) => MultivariateFilterJson.Format.Read(stream, MultivariateFilterJson.Read);
}
