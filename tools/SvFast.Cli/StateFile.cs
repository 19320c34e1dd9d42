using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli;

/// <summary>The file of <c>stream --state</c>, held by one process at a time.</summary>
internal sealed class StateFile : IDisposable
{
    private readonly string _path;
    private readonly VolatilityFilter _filter;
    private readonly IDisposable _lock;

    /// <summary>Takes the lock, and moves <paramref name="filter"/> on to the saved state if there is one.</summary>
    public StateFile(string path, VolatilityFilter filter)
    {
        (_path, _filter) = (path, filter);
        _lock = FileLock.TryTake(path + ".lock", exclusive: true)
            ?? throw new DataFileException($"{path}: is in use by another stream; stop that one, or give this one its own --state.");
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
