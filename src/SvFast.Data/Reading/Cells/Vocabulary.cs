using System.Text;

namespace SvFast.Data.Reading.Cells;

/// <summary>What a column's name says that it holds. The four kinds of price come last, the best last of all.</summary>
internal enum Role
{
    None,
    Date,
    Time,
    RowNumber,
    Ticker,
    Return,
    Auxiliary,
    Open,
    High,
    Low,
    Price,
    Last,
    Close,
    AdjustedClose,
}

/// <summary>The names that vendors give their columns.</summary>
internal static class Vocabulary
{
    private const string Accented = "àáâãäåąçćčèéêëęěìíîïıİłñńòóôõöøřśšşùúûüůýźżžğ";
    private const string Unaccented = "aaaaaaaccceeeeeeiiiiiilnnoooooorsssuuuuuyzzzg";

    private static readonly Dictionary<string, Role> Roles = CreateRoles();

    public static bool IsPrice(this Role role) => role >= Role.Price;

    /// <summary>The role of a name, whatever its case, accents, punctuation or unit in brackets.</summary>
    public static Role RoleOf(string name)
    {
        int bracket = name.AsSpan().IndexOfAny("([（");
        return Roles.TryGetValue(Fold(name), out Role role) || (bracket > 0 && Roles.TryGetValue(Fold(name.AsSpan(0, bracket)), out role))
            ? role
            : Role.None;
    }

    /// <summary>The words of a name, folded. They are parted by anything but letters, or by a capital after a small letter.</summary>
    public static List<string> Words(string name)
    {
        List<string> words = [];
        for (int start = 0, end; start < name.Length; start = end)
        {
            end = start + 1;
            if (char.IsLetter(name[start]))
            {
                while (end < name.Length && char.IsLetter(name[end]) && !(char.IsUpper(name[end]) && char.IsLower(name[end - 1])))
                {
                    end++;
                }

                words.Add(Fold(name.AsSpan(start..end)));
            }
        }

        return words;
    }

    /// <summary>Whether a word of a name says that it holds dates, as in "DAX date" and "Date.1".</summary>
    public static bool MentionsDates(string name) =>
        RoleOf(name) is Role.Date or Role.Time || Words(name).Exists(word => RoleOf(word) is Role.Date or Role.Time);

    /// <summary>The letters and digits of a text, in lower case and without accents.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        StringBuilder folded = new();
        foreach (char c in text)
        {
            if (char.IsLetterOrDigit(c))
            {
                char lower = char.ToLowerInvariant(c);
                int accent = Accented.IndexOf(lower);
                folded.Append(accent < 0 ? lower : Unaccented[accent]);
            }
        }

        return folded.ToString();
    }

    private static Dictionary<string, Role> CreateRoles()
    {
        Dictionary<string, Role> roles = [];
        Add(Role.Date, "date dates day month year period timeperiod datetime timestamp observationdate tradedate tradingdate datadate "
            + "opentime unix epoch yyyymmdd yyyymm dtyyyymmdd caldt dlycaldt trddt gmttime localtime seriesid datum data fecha tarih "
            + "дата 日付 年月日 日時 日期 交易日期 날짜 일자");
        Add(Role.Time, "time zeit uhrzeit heure hora ora czas время 時刻 時間 时间");
        Add(Role.RowNumber, "index row rownames rowid obs id n no nr t x unnamed0 indexlevel0 序号");
        Add(Role.Ticker, "ticker tickers symbol tic permno code tscode isin ric instrument security asset stock series variable name "
            + "stkcd stockcode secucode gvkey permco secid securityid cusip sedol wkn 證券代號 股票代號 종목코드 "
            + "symbole simbolo walor 銘柄コード コード 代码 股票代码 证券代码");
        Add(Role.Return, "return returns ret logreturn logreturns logret dailyreturn excessreturn rendite rendement rendimiento "
            + "retx dlyret dlyretx dretwd dretnd rendimento stopazwrotu 收益率 リターン");
        Add(Role.Auxiliary,
            "volume vol volumen wolumen objem umsatz tickvol spread openint openinterest oi turnover amount change chg pctchg "
            + "pxvolume pxbid pxask pxmid curmktcap eqyshout chgpct1d chgnet1d bid ask vwap trades size qty quantity shrout cfacpr cfacshr "
            + "stuck stucke stueck stuckzahl volumenstuck veranderung 成交股數 成交金額 成交筆數 漲跌價差 "
            + "var dividends stocksplits marketcap totalvolume totalvolumes объем 出来高 売買高 前日比 成交量 成交额 涨跌幅 거래량");
        Add(Role.Open, "open opening openprice pxopen eroffnung eroffnungskurs erster ouv ouverture apertura abertura otwarcie acilis "
            + "openingprice openprc opnprc prcod eroeffnung eroeffnungskurs ersterkurs откр открытие 始値 开盘 开盘价 開盤 開盤價 시가");
        Add(Role.High, "high highprice pxhigh hoch hochstkurs tageshoch haut plushaut maximo maxima massimo hoog najwyzszy yuksek "
            + "hiprc askhi prchd макс максимум 高値 最高 最高价 最高價 고가");
        Add(Role.Low, "low lowprice pxlow tief tiefstkurs tagestief bas plusbas minimo minima laag najnizszy dusuk "
            + "loprc bidlo prcld мин минимум 安値 最低 最低价 最低價 저가");
        Add(Role.Price, "price prices prc nav kurs preis cours prix precio prezzo preco koers cena fiyat цена 価格 基準価額 价格 单位净值");
        Add(Role.Last, "last lastprice pxlast pxsettle settle settlement zuletzt letzter letzterkurs dernier ultimo laatste ostatnio "
            + "simdi 最新价");
        Add(Role.Close, "close closing closeprice closingprice closelast schluss schlusskurs cloture fermeture cierre chiusura "
            + "pxclose clsprc prccd dlyprc schlusspreis fechamento slot slotkoers zamkniecie zaver zaverecnykurz zaroar kapanis "
            + "закрытие 終値 收盘 收盘价 收市价 收盤 收盤價 종가");
        Add(Role.AdjustedClose, "adjclose adjusted adjustedclose closeadj adjcloseprice adjustedcloseprice adjustedclosingprice adjprice "
            + "adjustedprice adjschluss adjschlusskurs bereinigterschlusskurs clotureajustee coursdeclotureajuste cierreajustado "
            + "chiusuraaggiustata fechamentoajustado 調整後終値 終値調整値 调整后收盘价 复权收盘价 前复权收盘价 后复权收盘价");
        return roles;

        void Add(Role role, string names)
        {
            foreach (string name in names.Split(' '))
            {
                roles.Add(name, role);
            }
        }
    }
}
