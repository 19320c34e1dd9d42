using System.Text;
using System.Xml;

namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>Walks the XML of one part of an xlsx file. Namespaces are ignored, since the strict form differs only in those.</summary>
internal sealed class XmlPart : IDisposable
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        CheckCharacters = false,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    private readonly XmlReader _reader;
    private readonly ReadContext _context;
    private readonly StringBuilder _text = new();

    public XmlPart(byte[] bytes, ReadContext context)
    {
        Limits.CheckRuns(bytes, (byte)'<', "characters in a cell", context);
        _reader = XmlReader.Create(new MemoryStream(bytes), Settings);
        _reader.MoveToContent();
        _context = context;
    }

    /// <summary>An attribute of the current element, whatever its prefix.</summary>
    public string? this[string name]
    {
        get
        {
            string? value = null;
            while (value is null && _reader.MoveToNextAttribute())
            {
                value = _reader.LocalName == name ? _reader.Value : null;
            }

            _reader.MoveToElement();
            return value;
        }
    }

    /// <summary>Visits the children of the current element, and gives the name of each while it is the current one.</summary>
    public IEnumerable<string> Children()
    {
        int depth = _reader.Depth;
        bool hasMore = !_reader.IsEmptyElement;
        while (hasMore && Advance() && _reader.Depth > depth)
        {
            if (_reader.NodeType == XmlNodeType.Element && _reader.Depth == depth + 1)
            {
                yield return _reader.LocalName;
            }
        }
    }

    /// <summary>Visits the children of one name.</summary>
    public IEnumerable<XmlPart> Children(string name) => Children().Where(child => child == name).Select(_ => this);

    /// <summary>The text inside the current element.</summary>
    public string Text()
    {
        int depth = _reader.Depth;
        bool hasMore = !_reader.IsEmptyElement;
        _text.Clear();
        while (hasMore && Advance() && _reader.Depth > depth)
        {
            Limits.Check(_text.Append(_reader.Value).Length, Limits.LineLength, "characters in a cell", _context);
        }

        return _text.ToString();
    }

    /// <summary>A shared or inline string: its plain text or its runs of formatted text, without any guide to pronunciation.</summary>
    public string RichText()
    {
        string text = string.Concat(Children().Select(
            child => child switch { "t" => Text(), "r" => string.Concat(Children("t").Select(run => run.Text())), _ => "" }));

        // Characters that XML lacks are written as _x000D_.
        return text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;
    }

    public void Dispose() => _reader.Dispose();

    private bool Advance()
    {
        _context.Cancellation.ThrowIfCancellationRequested();
        Limits.Check(_reader.Depth, Limits.Depth, "levels of nesting", _context);
        return _reader.Read();
    }
}
