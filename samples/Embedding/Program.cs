using SvFast;
using SvFast.Data;

// A desk's daily routine. Two simulated series of prices stand in for its data.
const int History = 1000;
string[] names = ["ACME", "GLOBEX"];
DateTime[] dates = [.. Enumerable.Range(0, History + 6).Select(day => new DateTime(2021, 1, 1).AddDays(day))];
double[][] prices = [.. names.Select((_, i) => SimulatePrices(dates.Length, seed: i + 1))];
string folder = Directory.CreateTempSubdirectory().FullName;
BookOptions options = new() { StatePath = Path.Combine(folder, "book.jsonl") };
Position position = new(1_000_000);

// Overnight: fit every series. Suspect days show among the warnings.
string firstBatch = FitUpTo(History);
foreach (BatchRow row in BatchFolder.Open(firstBatch).Rows)
{
    Console.WriteLine($"{row.Series}: {row.Status}, up to {row.LastDate} {string.Join(' ', row.Warnings)}");
}

// By day: follow the market. A tick allocates nothing in the library.
using (var book = RiskBook.Open(firstBatch, options))
{
    // A wrong price is flagged, and can be taken back.
    TickResult wrong = book.Take("ACME", new() { Date = dates[History + 1], Price = 10 * prices[0][History + 1] });
    Console.WriteLine(wrong.GetWarnings()[0]);
    book.Undo("ACME");

    var results = new BookResult[names.Length];
    for (int day = History + 1; day <= History + 5; day++)
    {
        book.TakeAll([.. prices.Select(series => new Tick { Date = dates[day], Price = series[day] })], results);
        book.Save();
        RiskMeasure risk = book["ACME"].GetRisk(0.01, PositionSide.Long, position);
        Console.WriteLine($"{dates[day]:yyyy-MM-dd}   VaR {results[0].Risk?.ValueAtRisk:F2}%, or {risk.ValueAtRiskAmount:F0} of a million");
    }

    // What if the price fell by 5%?
    VolatilityFilter shocked = book["ACME"].Clone();
    shocked.Update(-5);
    Console.WriteLine($"after a fall of 5%, VaR would be {shocked.GetRisk(0.01).ValueAtRisk:F2}%");
}

// After a restart, the book goes on exactly where it was. After a refit, it takes only the ticks that the new fits lack.
using (var book = RiskBook.Open(firstBatch, options))
{
    Console.WriteLine($"restored after {book["ACME"].Count} ticks");
}

using (var book = RiskBook.Open(FitUpTo(History + 4), options))
{
    Console.WriteLine($"the refit lacks {book["ACME"].Count}, and the book stands at {book["ACME"].LastDate:yyyy-MM-dd}");
}

Directory.Delete(folder, recursive: true);

string FitUpTo(int last)
{
    string path = Path.Combine(folder, $"batch-{last}");
    IEnumerable<BatchSeries> series = names.Zip(prices, (name, closes) =>
    {
        double[] returns = [.. Enumerable.Range(1, last).Select(day => 100 * Math.Log(closes[day] / closes[day - 1]))];
        return new BatchSeries(name, returns) { Dates = dates[1..(last + 1)], LastPrice = closes[last] };
    });

    // From a file or a folder of them, the panel is SeriesPanel.Read(path).
    BatchFolder.Run(path, SvModel.Risk, SeriesPanel.FromSeries(series));
    return path;
}

static double[] SimulatePrices(int length, long seed)
{
    double[] returns = SvModel.Asv.Simulate(new SvParameters(mu: 0, phi: 0.98, sigma: 0.15, rho: -0.6), length, seed).Returns.ToArray();
    double price = 100;
    return Array.ConvertAll(returns, y => price *= Math.Exp(y / 100));
}
