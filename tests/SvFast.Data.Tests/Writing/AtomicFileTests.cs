using System.Text;
using SvFast.Data.Writing;

namespace SvFast.Data.Tests.Writing;

/// <summary>What saving over a file keeps. tests/process/run.sh has the cases that need a failing disk or another user.</summary>
public sealed class AtomicFileTests : IDisposable
{
    private const string Suffix = ".0123456789abcdef0123456789abcdef.tmp";
    private const string NoLinks = "Windows lets few users make links.";

    private readonly ScratchFolder _folder = new();

    private string[] Names => [.. Directory.GetFileSystemEntries(_folder.Root).Select(path => Path.GetFileName(path)).Order()];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("600")]
    [InlineData("640")]
    [InlineData("666")]
    [InlineData("755")]
    public void The_mode_is_kept_from_the_first_byte_on(string octal)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no modes.");
            return;
        }

        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        string path = _folder.Write("fit.json", "old");
        File.SetUnixFileMode(path, mode);
        UnixFileMode whileWriting = default;
        AtomicFile.Write(path, stream => whileWriting = OperatingSystem.IsWindows() ? 0 : File.GetUnixFileMode(((FileStream)stream).Name));
        Assert.Equal((mode, mode), (whileWriting, File.GetUnixFileMode(path)));

        AtomicFile.DeleteOutdated(path);
        Assert.Empty(Names);
        Save(path, "new");
        Assert.Equal(mode, File.GetUnixFileMode(path));
    }

    [Fact]
    public void A_reader_that_has_the_file_open_for_a_moment_does_not_fail_the_save()
    {
        string path = _folder.Write("fit.json", "old");
        using FileStream reader = File.OpenRead(path);
        using Timer closing = new(_ => reader.Dispose());
        AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            closing.Change(dueTime: 30, Timeout.Infinite);
        });
        Assert.Equal("new", File.ReadAllText(path));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_chain_of_links_stays_and_the_file_at_its_end_is_written(bool exists)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), NoLinks);
        Directory.CreateDirectory(_folder["store/daily"]);
        if (exists)
        {
            _folder.Write("store/fit.json", "old");
        }

        // The ".." is that of store/daily, and not of the link to it.
        Directory.CreateSymbolicLink(_folder["today"], "store/daily");
        File.CreateSymbolicLink(_folder["store/daily/latest.json"], "../fit.json");
        File.CreateSymbolicLink(_folder["link.json"], _folder["today/latest.json"]);
        Save(_folder["link.json"], "new");
        Assert.Equal("new", File.ReadAllText(_folder["store/fit.json"]));
        Assert.Equal(_folder["today/latest.json"], new FileInfo(_folder["link.json"]).LinkTarget);
        Assert.Equal("../fit.json", new FileInfo(_folder["store/daily/latest.json"]).LinkTarget);
        Assert.Equal(["link.json", "store", "today"], Names);
    }

    [Fact]
    public void A_loop_of_links_is_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), NoLinks);
        File.CreateSymbolicLink(_folder["a"], "b");
        File.CreateSymbolicLink(_folder["b"], "a");
        Assert.Contains("loop", Assert.Throws<DataFileException>(() => Save(_folder["a"], "new")).Message);
    }

    [Fact]
    public void A_state_has_one_lock_under_all_its_names()
    {
        using (FileLock.TakeForState(_folder["state.json"]))
        {
            string other = OperatingSystem.IsWindows()
                ? _folder["STATE.json"]
                : File.CreateSymbolicLink(_folder["link.json"], "state.json").FullName;
            Assert.Contains("in use", Assert.Throws<DataFileException>(() => FileLock.TakeForState(other)).Message);
        }

        FileLock.TakeForState(_folder["state.json"]).Dispose();
    }

    [Theory]
    [InlineData("", "is a folder")]
    [InlineData("new/", "is a folder")]
    [InlineData("absent/fit.json", "cannot be written")]
    public void A_path_that_cannot_be_a_file_is_found_by_the_check(string name, string words)
    {
        string message = Assert.Throws<DataFileException>(() => AtomicFile.Prepare(_folder[name])).Message;
        Assert.Contains(words, message);
        Assert.DoesNotContain(".tmp", message);
        Assert.Empty(Names);
    }

    [Fact]
    public void Only_the_abandoned_temporary_files_of_the_target_are_deleted()
    {
        string[] others = ["fit.json.mine.tmp", "fit.json.tmp", "other.json" + Suffix];
        Array.ForEach([.. others, "fit.json" + Suffix], name => _folder.Write(name, "half"));

        // The file of this write is in use, and must stay.
        AtomicFile.Write(_folder["fit.json"], _ => AtomicFile.Prepare(_folder["fit.json"]));
        Assert.Equal(["fit.json", .. others], Names);
    }

    [Fact]
    public void A_write_that_is_cancelled_leaves_nothing()
    {
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(_folder["fit.json"], _ => throw new OperationCanceledException()));
        Assert.Empty(Names);
    }

    private static void Save(string path, string text) => AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
}
