using System.Text;
using System.Text.Json;
using SvFast.Data.Reading;
using SvFast.Data.Writing;

namespace SvFast.Data.Batches;

/// <summary>What a folder's batch consists of: the settings, and each series with a fingerprint of what its fit depends on.</summary>
internal sealed class Manifest
{
    private static readonly SavedFormat Format =
        new("svfast-batch", 1, "batch's manifest (batch.json)") { NewestVersion = ModelJson.NewestVersion };

    private readonly FitOptions _fit;
    private readonly Dictionary<string, Entry> _byName;

    public Manifest(SvModel model, SeriesPanel panel, BatchOptions options)
        : this(model, options.Fit, options.Levels, options.Side, ListEntries(model, panel, options), stamp: null)
    {
    }

    private Manifest(SvModel model, FitOptions fit, IReadOnlyList<double> levels, PositionSide side, Entry[] entries, string? stamp)
    {
        Model = model;
        _fit = fit;
        Levels = levels;
        Side = side;
        Entries = entries;
        _byName = entries.ToDictionary(entry => entry.Name);
        Stamp = stamp ?? StampSettings();
    }

    public SvModel Model { get; }

    public IReadOnlyList<double> Levels { get; }

    public PositionSide Side { get; }

    public Entry[] Entries { get; }

    public IEnumerable<string> Names => Entries.Select(entry => entry.Name);

    /// <summary>
    /// A fingerprint of the settings. It is saved, so a folder's rows stay valid if a later release writes more settings.
    /// </summary>
    public string Stamp { get; }

    public Entry this[string name] => _byName[name];

    public static Manifest Open(Layout layout) => File.Exists(layout.Manifest)
        ? Load(layout.Manifest)
        : throw new DataFileException($"{layout.Root}: holds no batch; give the folder that a batch was run into.");

    public static Manifest Load(string path) => Format.Load(path, root => new Manifest(
        ModelJson.Read(root),
        FitJson.ReadOptions(root.GetProperty("options")),
        root.Numbers("levels"),
        root.OptionalName<PositionSide>("side") ?? PositionSide.Long,
        [.. root.GetProperty("series").EnumerateArray()
            .Select(one => new Entry(one.Text("name"), Path.GetFileName(one.Text("file")), one.Text("data")))],
        root.Text("stamp")));

    public void Save(string path) => Format.For(Model).Save(path, json =>
    {
        WriteSettings(json);
        json.WriteString("stamp", Stamp);
        json.WriteObjects("series", Entries, entry =>
        {
            json.WriteString("name", entry.Name);
            json.WriteString("file", entry.File);
            json.WriteString("data", entry.Data);
        });
    });

    /// <summary>How this batch differs from an older one, in words; null if it is the same, in whatever order.</summary>
    public string? DifferenceFrom(Manifest older)
    {
        string[] changed = [.. Entries.Except(older.Entries).Concat(older.Entries.Except(Entries)).Select(entry => entry.Name).Distinct()];
        return StampSettings() != older.StampSettings() ? "another model or other options"
            : changed.Length > 0 ? $"other data or warm starts for {changed.Length} series ({Wording.List(changed)})"
            : null;
    }

    private static Entry[] ListEntries(SvModel model, SeriesPanel panel, BatchOptions options)
    {
        BatchFolder? warmStart = options.WarmStart;

        // Some file systems do not tell capitals from small letters.
        Dictionary<string, int> spellings =
            new(panel.Names.CountBy(name => name, StringComparer.OrdinalIgnoreCase), StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(panel.Members, member =>
        {
            string start = warmStart?.HasFit(member.Name) == true
                ? $"+{new Fingerprint().Add(warmStart.Manifest.Stamp).Add(warmStart.Manifest[member.Name].Data)}"
                : "";
            string measures = !model.Specification.HasMeasure ? ""
                : options.DropsMeasureOf(member) ? "+none"
                : $"+{member.MeasuresFingerprint}";
            string data = member.Fingerprint + measures + member.Regressors?.Fingerprint + start;
            return new Entry(member.Name, FileName(member.Name, spellings[member.Name] == 1), data);
        });
    }

    /// <summary>The name itself where every system takes it for a plain file, and otherwise its safe part and a fingerprint.</summary>
    private static string FileName(string name, bool isUnique)
    {
        const int Longest = 60;
        string safe =
            string.Concat(name.Take(Longest).Select((c, i) => char.IsAsciiLetterOrDigit(c) || (i > 0 && c is '.' or '-') ? c : '_'));
        string stem = safe.Split('.')[0].ToUpperInvariant();
        bool isDevice = stem is "" or "CON" or "PRN" or "AUX" or "NUL" or ['C', 'O', 'M', <= '9'] or ['L', 'P', 'T', <= '9'];
        return safe == name && isUnique && !isDevice ? $"{name}.json" : $"{safe.Replace('.', '_')}_{new Fingerprint().Add(name)}.json";
    }

    private void WriteSettings(Utf8JsonWriter json)
    {
        ModelJson.Write(json, Model);
        FitJson.WriteOptions(json, _fit);
        json.WriteNumbers("levels", [.. Levels]);

        // Left out for a long position, whose folder is then the same in every release.
        if (Side != PositionSide.Long)
        {
            json.WriteString("side", Side.ToName());
        }
    }

    private string StampSettings()
    {
        using MemoryStream settings = new();
        Format.Write(settings, WriteSettings);
        return new Fingerprint().Add(Encoding.UTF8.GetString(settings.ToArray())).ToString();
    }

    /// <param name="Name">The series' name.</param>
    /// <param name="File">The name of its fit and of its row.</param>
    /// <param name="Data">A fingerprint of its returns, of any measures and regressors, and of the fit that it starts from.</param>
    internal sealed record Entry(string Name, string File, string Data);
}
