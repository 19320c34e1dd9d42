using Parquet;
using Parquet.Serialization;

namespace SvFast.Data.Reading.Formats;

/// <summary>Reads the flat columns of a Parquet file. Their names count as its first row.</summary>
internal static class ParquetTable
{
    public static List<Row> ReadRows(byte[] bytes, ReadContext context)
    {
        context.Notes.Add("Format: Parquet.");
        try
        {
            // The library is asynchronous only. On the pool, it cannot wait for a synchronisation context that this thread blocks.
            return Task.Run(() => ReadAsync(bytes, context)).GetAwaiter().GetResult();
        }
        catch (Exception e) when (FileContent.IsDamage(e))
        {
            throw context.Damaged("Parquet", e);
        }
    }

    private static async Task<List<Row>> ReadAsync(byte[] bytes, ReadContext context)
    {
        RowCollector collector = new(context);
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes), null, false, context.Cancellation);
        collector.CheckSize(reader.RowGroups.Sum(group => group.RowCount), reader.Schema.Fields.Count);
        Limits.Check(reader.Metadata?.RowGroups.Sum(group => group.TotalByteSize) ?? 0, Limits.Bytes, "bytes", context);

        string[] names = [.. reader.Schema.Fields.OfType<Parquet.Schema.DataField>().Where(f => !f.IsArray).Select(f => f.Name)];
        collector.AddTyped(names);
        for (int group = 0; group < reader.RowGroupCount; group++)
        {
            var records = await ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(bytes), null, group, context.Cancellation);
            foreach (Dictionary<string, object> record in records.Data)
            {
                collector.AddTyped(names.Select(name => record.GetValueOrDefault(name)));
            }
        }

        return collector.Rows;
    }
}
