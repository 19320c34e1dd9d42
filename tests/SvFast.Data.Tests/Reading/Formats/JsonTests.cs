using static System.FormattableString;
using static SvFast.Data.Tests.Reading.FormatSamples;

namespace SvFast.Data.Tests.Reading.Formats;

public class JsonTests
{
    /// <summary>
    /// The shapes of one series. What lies between angle brackets is repeated for each day, with commas between. In it, DAY is the
    /// ISO date, SECONDS the Unix time, ROW the row's number and PRICE the price.
    /// </summary>
    public static readonly string[] Shapes =
    [
        "[<{'date':'DAY','close':PRICE}>]",
        "[<{'date':'DAYT00:00:00.000Z','open':1,'high':2000,'low':1,'close':7,'adjClose':PRICE,'flags':[1,2,3]}>]",
        "{'meta':{'symbol':'X','count':5},'values':[<{'datetime':'DAY','close':'PRICE'}>],'status':'ok'}",
        "{'ticker':'X','results':[<{'v':7,'vw':3.5,'o':1,'c':PRICE,'h':2000,'l':1,'t':SECONDS000,'n':4}>]}",
        "{'c':[<PRICE>],'h':[<2000>],'l':[<1>],'o':[<1>],'s':'ok','t':[<SECONDS>],'v':[<7>]}",
        "{'chart':{'result':[{'meta':{'symbol':'X','validRanges':['1d','5d','1y']},'timestamp':[<SECONDS>],'indicators':"
            + "{'quote':[{'low':[<1>],'close':[<7>],'high':[<2000>]}],'adjclose':[{'adjclose':[<PRICE>]}]}}],'error':null}}",
        "{'Meta Data':{'2. Symbol':'X','3. Last Refreshed':'2024-01-17'},'Time Series (Daily)':"
            + "{<'DAY':{'1. open':'1','2. high':'2000','3. low':'1','4. close':'PRICE','5. volume':'7'}>}}",
        "{'amount':1.0,'base':'EUR','rates':{<'DAY':{'USD':PRICE}>}}",
        "{'bpi':{<'DAY':PRICE>},'disclaimer':'None'}",
        "[{'page':1,'pages':1},[<{'indicator':{'id':'X','value':'An index'},'date':'DAY','value':PRICE}>]]",
        "{'observations':[<{'d':'DAY','FX':{'v':'PRICE'}}>]}",
        "{'candles':[<{'time':'DAYT00:00:00Z','mid':{'o':'1','h':'2000','l':'1','c':'PRICE'}}>]}",
        "{'prices':[<[SECONDS000,PRICE]>]}",
        "[<['DAY',PRICE]>]",
        "[['Date','Close'],<['DAY',PRICE]>]",
        "{'dataset':{'column_names':['Date','Volume','Close'],'data':[<['DAY',7,PRICE]>]}}",
        "{'datatable':{'data':[<['DAY',7,PRICE]>],'columns':[{'name':'date'},{'name':'volume'},{'name':'close'}]}}",
        "{'Close':{<'SECONDS000':PRICE>}}",
        "{'Date':{<'ROW':'DAY'>},'Close':{<'ROW':PRICE>}}",
        "{<'SECONDS000':{'Close':PRICE}>}",
        "{'columns':['Close'],'index':[<SECONDS000>],'data':[<[PRICE]>]}",
        "{'schema':{'fields':[{'name':'Date'},{'name':'Close'}],'primaryKey':['Date']},'data':[<{'Date':'DAY','Close':PRICE}>]}",
    ];

    public static string Fill(string shape, DateTime[] days, double[] prices)
    {
        string Repeat(string part) => string.Join(',', days.Select((day, i) => part
            .Replace("DAY", Invariant($"{day:yyyy-MM-dd}")).Replace("SECONDS", Invariant($"{(day - DateTime.UnixEpoch).TotalSeconds}"))
            .Replace("ROW", Invariant($"{i}")).Replace("PRICE", Invariant($"{prices[i]}"))));
        return string.Concat(shape.Replace('\'', '"').Split('<', '>').Select((part, i) => i % 2 == 0 ? part : Repeat(part)));
    }

    [Fact]
    public void Every_shape_gives_the_prices_without_a_warning() => Assert.All(Shapes, shape =>
    {
        SeriesFile file = ReadShape(shape);
        Inputs.AssertHoldsThePrices(file.Single());
        Assert.Empty(file.Warnings);
    });

    [Fact]
    public void JSON_lines_are_records_which_may_lack_fields_or_have_NaN()
    {
        string lines = Fill("<{'date':'DAY','close':PRICE}>", Inputs.Days, Inputs.Prices).Replace("},", "}\r\n");
        Series series = Inputs.Read(lines + """ {"close":NaN,"date":"2024-01-18"} {"date":"2024-01-19"}""").Single();
        Inputs.AssertHoldsThePrices(series);
        Assert.Equal(2, series.Missing);
    }

    [Theory]
    [InlineData("Infinity", "'inf'")]
    [InlineData("-Infinity", "'-inf'")]
    public void An_infinite_value_is_a_fault_of_its_series_alone(string word, string quoted)
    {
        SeriesFile file = Inputs.Read($$"""{"Infinity":[1.5,1.6,1.7,1.8],"b":[2.5,2.6,{{word}},2.8]}""");
        Assert.Equal(("Infinity", null), (file.Series[0].Name, file.Series[0].Problem));
        Assert.Contains(quoted, file.Series[1].Problem);
    }

    [Theory]
    [InlineData("{'bars':{'A':[<{'t':'DAY','c':PRICE}>],'B':[<{'t':'DAY','c':PRICE}>]},'next':null}")]
    [InlineData("{'A':{'meta':{'x':1},'values':[<{'date':'DAY','close':PRICE}>]},'B':{'values':[<{'date':'DAY','close':PRICE}>]}}")]
    [InlineData("[{'symbol':'A','history':[<{'date':'DAY','close':PRICE}>]},{'symbol':'B','history':[<{'date':'DAY','close':PRICE}>]}]")]
    [InlineData("{'A':{'timestamp':[<SECONDS>],'close':[<PRICE>]},'B':{'timestamp':[<SECONDS>],'close':[<PRICE>]}}")]
    [InlineData("{'A':{<'DAY':{'close':PRICE}>},'B':{<'DAY':{'close':PRICE}>}}")]
    [InlineData("{<'DAY':[{'symbol':'A','close':PRICE},{'symbol':'B','close':PRICE}]>}")]
    [InlineData("{'dates':[<'DAY'>],'tickers':['A','B'],'closes':[<[PRICE,PRICE]>]}")]
    public void Several_instruments_become_several_series(string shape)
    {
        SeriesFile file = ReadShape(shape);
        Assert.Equal(["A", "B"], file.Series.Select(series => series.Name));
        Assert.All(file.Series, Inputs.AssertHoldsThePrices);
    }

    [Fact]
    public void Prices_are_taken_from_among_tables_of_one_shape_and_another_can_be_named()
    {
        const string Shape = "{'market_caps':[<[SECONDS000,7.5]>],'prices':[<[SECONDS000,PRICE]>]}";
        SeriesFile file = ReadShape(Shape);
        Inputs.AssertHoldsThePrices(file.Single());
        Assert.Contains("'market_caps'", Assert.Single(file.Warnings));
        Assert.Equal(7.5, ReadShape(Shape, new() { Sheet = "market_caps" }).Single().FirstValue);
    }

    [Theory]
    [InlineData(1960)]
    [InlineData(1972)]
    public void Days_in_milliseconds_are_dates_however_few_their_digits(int year)
    {
        DateTime[] days = Array.ConvertAll(Inputs.Days, day => day.AddYears(year - day.Year));
        Assert.Equal(days[1..], Inputs.Read(Fill("{'A':{<'SECONDS000':PRICE>}}", days, Inputs.Prices)).Single().ToReturns().Dates);
    }

    [Theory]
    [InlineData("// exported 2024-01-18\n", "")]
    [InlineData("# one\n\n# two\n", "\n")]
    [InlineData("```json\n", "\n```\n")]
    public void Comments_above_JSON_and_a_fence_around_it_are_passed_over(string above, string below) =>
        Assert.All(Shapes, shape => Assert.Equal(
            Inputs.LogReturns(Inputs.Prices),
            Inputs.Read(above + Fill(shape, Inputs.Days, Inputs.Prices) + below).Single().ToReturns().Values.ToArray()));

    [Fact]
    public void A_list_of_numbers_is_a_series() =>
        Assert.Equal(Inputs.LogReturns(Inputs.Prices), ReadShape("[<PRICE>]").Single().ToReturns().Values.ToArray());

    [Theory]
    [InlineData("{'code':429,'message':'Too many requests today'}", "It says: Too many requests today")]
    [InlineData("{'values':[]}", "no table")]
    [InlineData("[1.5,1.6,1.", "cut short")]
    [InlineData("{'t':[<SECONDS>],'c':[1,2,3,4]}", "'c' has 4 values and 't' has 5")]
    [InlineData("{'t':[1704931200,1705017600,1705276800,1705363200],'c':[<PRICE>]}", "'t' has 4 values")]
    public void A_document_without_a_sound_table_names_its_fault(string shape, string expected) =>
        Assert.Contains(expected, Assert.Throws<DataFileException>(() => ReadShape(shape)).Message);

    [Fact]
    public void A_document_that_is_cut_anywhere_is_refused()
    {
        byte[] whole = Utf8(Fill(Shapes[2], Inputs.Days, Inputs.Prices));
        Assert.All(Enumerable.Range(2, whole.Length - 2), length => Assert.Contains("cut short", Refusal(whole[..length])));
    }

    private static SeriesFile ReadShape(string shape, ReadOptions? options = null) =>
        Inputs.Read(Fill(shape, Inputs.Days, Inputs.Prices), options);
}
