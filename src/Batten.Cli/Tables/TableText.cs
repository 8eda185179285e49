using System.Text;
using System.Text.Unicode;

namespace Batten.Cli;

/// <summary>A table's characters, once its start has shown the encoding and the separator.</summary>
internal sealed class TableText : TextReader
{
    private const int Sample = 1 << 16;
    private const int Windows1252 = 1252;

    private readonly StreamReader _reader;

    public TableText(Stream stream, string source)
    {
        byte[] head = new byte[Sample];
        Array.Resize(ref head, stream.ReadAtLeast(head, Sample, throwOnEndOfStream: false));
        Encoding encoding = Detect(head);
        string start = new StreamReader(new MemoryStream(head), encoding).ReadToEnd();
        if (start.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{source} is not a text file. Save the table as CSV.");
        }

        Separator = FindSeparator(start);
        _reader = new StreamReader(new ReplayStream(head, stream), encoding, detectEncodingFromByteOrderMarks: true, Sample);
    }

    public char Separator { get; }

    /// <summary>A # and then a space or nothing. A cell such as #N/A, or a column named #, is no comment.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is ['#'] or ['#', ' ' or '#', ..];

    public override int Read(Span<char> buffer) => _reader.Read(buffer);

    public override int Read(char[] buffer, int index, int count) => _reader.Read(buffer, index, count);

    protected override void Dispose(bool disposing)
    {
        _reader.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>For text without a byte-order mark. The code page can change a column's name, but never a number.</summary>
    private static Encoding Detect(ReadOnlySpan<byte> head) =>
        head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(head.Length < Sample ? head : head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]) =>
                Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };

    /// <summary>A tab or a semicolon outside quotes in both of the first two rows, and otherwise the comma.</summary>
    private static char FindSeparator(string start)
    {
        string[] rows =
        [
            .. string.Concat(start.Split('"').Where((_, part) => part % 2 == 0))
                .Split('\r', '\n')
                .Select(line => line.Trim(' '))
                .Where(line => line.Length > 0 && !IsComment(line))
                .Take(2),
        ];
        return ";\t".FirstOrDefault(
            separator => rows.Length > 0 && rows.All(row => row.Trim().Contains(separator, StringComparison.Ordinal)),
            ','
        );
    }
}
