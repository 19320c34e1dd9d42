namespace SvFast.Data.Reading.Formats;

/// <summary>Reads a stream to its end, within the limit on bytes.</summary>
internal static class StreamBytes
{
    private const int SmallestPiece = 1 << 12;
    private const int LargestPiece = 1 << 20;

    /// <summary>The bytes of a stream. If it is as long as expected, they are never held twice.</summary>
    public static byte[] Load(Stream stream, long expectedLength, ReadContext context)
    {
        Limits.Check(expectedLength, Limits.Bytes, "bytes", context);
        List<ArraySegment<byte>> pieces = [];
        int length = 0;
        for (int size = expectedLength > 0 ? (int)expectedLength : SmallestPiece; ; size = Math.Clamp(length, SmallestPiece, LargestPiece))
        {
            byte[] piece = GC.AllocateUninitializedArray<byte>(size);
            int count = Fill(piece, stream, context);
            pieces.Add(new(piece, 0, count));
            length += count;
            Limits.Check(length, Limits.Bytes, "bytes", context);
            if (count < size)
            {
                return pieces[0].Array!.Length == length ? pieces[0].Array! : Join(pieces, length);
            }
        }
    }

    private static int Fill(Span<byte> piece, Stream stream, ReadContext context)
    {
        int length = 0;
        for (int count = -1; count != 0 && length < piece.Length; length += count)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            count = stream.Read(piece.Slice(length, Math.Min(LargestPiece, piece.Length - length)));
        }

        return length;
    }

    private static byte[] Join(List<ArraySegment<byte>> pieces, int length)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(length);
        int position = 0;
        foreach (ArraySegment<byte> piece in pieces)
        {
            piece.CopyTo(bytes, position);
            position += piece.Count;
        }

        return bytes;
    }
}
