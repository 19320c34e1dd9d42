using System.Text;
using SvFast.Cli.Hosting;

namespace SvFast.Cli.Analyses;

/// <summary>
/// Keeps the saved state of a stream level with its answers. No answer goes out before the state behind it is on disk, so a restart never
/// forgets a day that was answered. If answers then cannot be delivered, the state is put back to the last one that was.
/// </summary>
internal sealed class StreamState(ILineStream stream, string path, RiskRequest request, Terminal terminal)
{
    // The oldest first. A second one is started while the first is still needed for answers that wait in a pipe.
    private readonly List<Checkpoint> _checkpoints = [];

    // In bytes since the start: the answers that were made, and those of them that were written whole.
    private long _answered, _written;

    /// <summary>Answers lines that arrived together, with one save of the state.</summary>
    public void Answer(List<string> lines)
    {
        using Lock.Scope saving = terminal.StateLock.EnterScope();
        RenewCheckpoints();
        try
        {
            List<string> answers = lines.ConvertAll(Take);
            stream.Save(path);
            foreach (string answer in answers)
            {
                terminal.Output.Write(answer);
                terminal.Output.Flush();
                _written += Encoding.UTF8.GetByteCount(answer);
            }
        }
        catch (Exception error)
        {
            RollBack(error is OutputClosedException ? _written - terminal.CountUnreadBytes() : _written);
            throw;
        }
    }

    private void RenewCheckpoints()
    {
        long read = _written - terminal.CountUnreadBytes();
        _checkpoints.RemoveRange(0, read == _written ? _checkpoints.Count : _checkpoints is [_, var later] && later.Start <= read ? 1 : 0);
        if (_checkpoints.Count < 2)
        {
            _checkpoints.Add(new(_written, stream.Checkpoint(path, request), []));
        }
    }

    private string Take(string line)
    {
        (string answer, bool isTaken) = LineAnswer.Of(stream, line, request);
        _answered += Encoding.UTF8.GetByteCount(answer);
        if (isTaken)
        {
            _checkpoints.ForEach(checkpoint => checkpoint.Taken.Add((line, _answered)));
        }

        return answer;
    }

    /// <summary>Saves the state as it was after the lines whose answers lie within the first so many bytes.</summary>
    private void RollBack(long received)
    {
        Checkpoint last = _checkpoints.FindLast(checkpoint => checkpoint.Start <= received) ?? _checkpoints[0];
        last.Restore([.. last.Taken.TakeWhile(one => one.End <= received).Select(one => one.Line)]);
    }

    /// <param name="Start">The bytes of the answers before it.</param>
    /// <param name="Restore">See <see cref="ILineStream.Checkpoint"/>.</param>
    /// <param name="Taken">The lines that were taken since, each with the byte at which its answer ends.</param>
    private sealed record Checkpoint(long Start, Action<string[]> Restore, List<(string Line, long End)> Taken);
}
