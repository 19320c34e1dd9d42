using System.Text.Json;
using SvFast.Data;

namespace SvFast.Cli;

/// <summary>What a command read from its file, whether one series or several.</summary>
internal abstract record Source(SeriesFile File)
{
    public string Description => Describe(File.Name);

    public virtual string Title => Path.GetFileNameWithoutExtension(File.Name);

    public abstract int Days { get; }

    /// <summary>Empty if the file has none.</summary>
    public abstract IReadOnlyList<DateTime> Dates { get; }

    /// <summary>What was read and as what, which a command always says.</summary>
    public abstract string Describe(string fileName);

    public abstract void WriteJson(Utf8JsonWriter json);
}
