using SvFast.Data;

namespace SvFast.Cli;

/// <summary>The file of <c>stream --state</c>, held by one process at a time. The system frees the lock however the process ends.</summary>
internal sealed class StateFile : IDisposable
{
    private readonly string _path;
    private readonly VolatilityFilter _filter;
    private readonly FileStream _lock;

    /// <summary>Takes the lock, and moves <paramref name="filter"/> on to the saved state if there is one.</summary>
    public StateFile(string path, VolatilityFilter filter)
    {
        (_path, _filter, _lock) = (path, filter, Lock(path));
        try
        {
            if (Path.Exists(path))
            {
                Resume();
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Save() => FilterFile.Save(_filter, _path);

    public void Dispose() => _lock.Dispose();

    private static FileStream Lock(string path)
    {
        try
        {
            return new(path + ".lock", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DataFileException(error is IOException && File.Exists(path + ".lock")
                ? $"{path}: is in use by another stream; stop that one, or give this one its own --state."
                : $"{path}: cannot be written; check that its folder exists and may be written to.");
        }
    }

    private void Resume()
    {
        try
        {
            _filter.CopyFrom(FilterFile.Load(_path));
        }
        catch (ArgumentException)
        {
            throw new DataFileException($"{_path}: belongs to another fit or other filter options; give those, or choose a new --state.");
        }
    }
}
