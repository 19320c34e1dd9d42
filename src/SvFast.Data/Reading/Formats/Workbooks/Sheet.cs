namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>A sheet of a workbook.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="IsHidden">Whether it is hidden or very hidden.</param>
/// <param name="Read">Hands over its cells, and may be called twice. It is null for a sheet without cells, such as a chart.</param>
internal sealed record Sheet(string Name, bool IsHidden, Action<SheetCells>? Read);
