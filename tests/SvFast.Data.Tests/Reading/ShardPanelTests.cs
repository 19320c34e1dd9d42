using SvFast.Data.Batches;
using SvFast.Data.Reading;

namespace SvFast.Data.Tests.Reading;

public class ShardPanelTests
{
    [Fact]
    public void A_shard_keeps_only_its_own_series_and_describes_the_same_batch()
    {
        string rows = string.Concat(Enumerable.Range(1, 20).Select(day => $"2024-01-{day:00},{100 + day},{200 - day},{300 + day}\n"));
        SeriesPanel whole = SeriesPanel.From(Inputs.Read("date,C,A,B\n" + rows));
        SeriesPanel part = whole.For(new(1, 2));
        Assert.Equal([(19, 19), (19, 19), (0, 0)], part.Members.Select(member => (member.Returns.Length, member.Dates.Count)));
        Assert.Equal(new Manifest(SvModel.Sv, whole, new()).Entries, new Manifest(SvModel.Sv, part, new()).Entries);
    }

    [Fact]
    public void Positions_keep_their_gaps()
    {
        int[] places = [2, 3, 4, 7, 9, 10];
        DateTime[] dates = [.. Enumerable.Range(0, 11).Select(day => DateTime.UnixEpoch.AddDays(day))];
        Assert.Equal(places.Select(place => dates[place]), new Positions(places).Among(dates));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Positions(places)[places.Length]);
    }
}
