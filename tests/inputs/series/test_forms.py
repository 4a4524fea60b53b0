import io
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings

from heatfront import InputError
from heatfront.inputs.series.units import unit_in
from tests.inputs.series.saving import Way, load_kw, saved, ways

KW = load_kw()
TIMES = pd.date_range("2019", periods=8760, freq="h")


def same(series, expected=KW):
    np.testing.assert_allclose(series.values, expected, rtol=1e-6)
    assert not series.filled.any()


def lines(header, row):
    return [header, *(row(time, kw) for time, kw in zip(TIMES, KW.tolist(), strict=True))]


@settings(max_examples=70)
@given(ways)
def test_however_it_was_saved_it_reads_as_the_clean_file(read, way):
    series = read(saved(way, KW))
    same(series)
    assert (series.year, series.step_minutes, series.unit) == (way.year, way.step_minutes, way.unit)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date;Hour;kW", lambda t, v: f"{t:%d.%m.%Y};{t.hour + 1};{v}"),
        ("Fecha;;kW", lambda t, v: f"{t:%d/%m/%Y};{t.hour + 1};{v}"),
        ("Date,Hours,kW", lambda t, v: f"{t:%Y-%m-%d},{t.hour:02} - {(t.hour + 1) % 24:02},{v}"),
        ("Date,From,To,kW", lambda t, v: f"{t:%Y-%m-%d},{t:%H:%M},{t.hour + 1:02}:00,{v}"),
        ("Time,kW", lambda t, v: f"{t:%Y-%m-%d} {t.hour + 1:02}:00,{v}"),
        ("Time,kW", lambda t, v: f"{t + pd.Timedelta(hours=1)},{v}"),
        ("Time,kW", lambda t, v: f"{t:%Y-%m-%d %H}:30,{v}"),
        ("Time,kW", lambda t, v: f"{t:%Y-%m-%d %H:%M}-{t.hour + 1:02}:00,{v}"),
        ("Time,kW", lambda t, v: f"{t:%d.%m.%Y}{f' {t:%H:%M}' * bool(t.hour)},{v}"),
        ("Time,kW", lambda t, v: f"{t.month}/{t.day}/{t:%y} {t.hour}:00,{v}"),
        ("Date/Time,kW", lambda t, v: f" {t:%m/%d}  {t.hour + 1:02}:00:00,{v}"),
        ("Date,kW", lambda t, v: f"{t:%Y-%m-%d},{v}"),
        ("Date,Time,kW", lambda t, v: f"{f'{t:%Y-%m-%d}' * (t.hour == 0)},{t:%H:%M},{v}"),
        ("Time,kW", lambda t, v: f"{43466 + (t - TIMES[0]).total_seconds() / 86400:.5f},{v}"),
        ("epoch,kW", lambda t, v: f"{t.timestamp():.0f},{v}"),
        ("Zeit;Leistung\n;kW", lambda t, v: f"{t};{v};"),
        ("Time,kW\n-,-", lambda t, v: f"{t},{v}"),
        ("Fecha;kW", lambda t, v: f"{t:%d/%m/%Y %I:%M:%S} {'ap'[t.hour // 12]}. m.;{v}"),
        ("Aika;kW", lambda t, v: f"{t.day}.{t.month}.{t.year} klo {t.hour}.00;{v}"),
        ("Zeitstempel;kW", lambda t, v: f"{t + pd.Timedelta(seconds=40 - 80 * (t.hour % 2))};{v}"),
        ("Datum;Uhrzeit;kW", lambda t, v: f"{t:%d.%m.%Y};{(t.hour + 1) % 24:02}:00;{v}"),
        ("Date,Time,kW", lambda t, v: f"{t:%Y-%m-%d},{t.hour / 24:.6f},{v}"),
        ("Export;Zeit;kW", lambda t, v: f"15.01.2024 09:31;{t};{v}"),
        ("Limit: 12 MW\nZeit;Wert;Einheit", lambda t, v: f"{t};{v};kWh"),
        ("MTU,Area,Load [kW]", lambda t, v: f'"{t} - {t + pd.Timedelta(hours=1)}","BZN|FR","{v}"'),
        ("Time,Heat [J]", lambda t, v: f"{t},{v * 3.6e6}"),
        ("Time,Load", lambda t, v: f"{t},{v} kW"),
        ("Unit: kW\nTime,Load", lambda t, v: f"{t},{v}"),
        ("sep=;\nTime;kW", lambda t, v: f" {t} ; {v:.6E} "),
        ("# Load in kW", lambda t, v: f"{t}  {v}".replace(".", ",")),
        ('"Time,""kW"""', lambda t, v: f'"{t},""{v}"""'),
        ("kW", lambda t, v: f"{v}".replace(".", ",")),
        (",kW", lambda t, v: f"{(t - TIMES[0]) // pd.Timedelta(hours=1)},{v}"),
    ],
)
def test_other_layouts(read, header, row):
    same(read(lines(header, row)))


@pytest.mark.parametrize(
    "months",
    [
        "ledna února března dubna května června července srpna září října listopadu prosince",
        "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec",
        "led úno bře dub kvě čvn čvc srp zář říj lis pro",
    ],
)
def test_czech_june_and_july(read, months):
    names = months.split()
    same(read(lines("Čas;kW", lambda t, v: f"{t.day}. {names[t.month - 1]} {t:%Y %H:%M};{v}")))


def test_a_row_for_each_day_and_a_column_for_each_hour(read):
    header = "Date;" + ";".join(map(str, range(1, 25)))
    days = [
        f"{t:%d.%m.%Y};" + ";".join(map(str, day))
        for t, day in zip(TIMES[::24], KW.reshape(365, 24), strict=True)
    ]
    same(read([header, *days], unit="kW"))


def test_a_gas_day_starts_at_six(read):
    header = "Gastag;" + ";".join(f"{(hour + 6) % 24:02}:00" for hour in range(24))
    days = zip(TIMES[::24], np.roll(KW, -6).reshape(365, 24), strict=True)
    same(
        read([header, *(f"{t:%d.%m.%Y};" + ";".join(map(str, day)) for t, day in days)], unit="kW")
    )


def test_tables_side_by_side_keep_their_own_dates(read):
    later = TIMES + pd.DateOffset(years=2)
    rows = (f"{a};1;{b};{v}" for a, b, v in zip(TIMES, later, KW, strict=True))
    series = read(["Zeit;A kW;Zeit;B kW", *rows], column="B")
    same(series)
    assert series.year == 2021


@pytest.mark.parametrize(
    "marked", [lambda t: " CET", lambda t: t.strftime(" (%Z)") * (t.hour == 2)]
)
def test_zone_names_on_clock_time(read, marked):
    clock = TIMES.tz_localize("Etc/GMT-1").tz_convert("Europe/Berlin")
    same(
        read(
            [
                "Time,kW",
                *(f"{t:%Y-%m-%d %H:%M}{marked(t)},{v}" for t, v in zip(clock, KW, strict=True)),
            ]
        )
    )


def test_numbered_hours_with_a_23_and_a_25_hour_day(read):
    clock = TIMES.tz_localize("Etc/GMT-1").tz_convert("Europe/Madrid")
    table = pd.DataFrame({"Fecha": clock.strftime("%d/%m/%Y"), "kW": KW})
    table.insert(1, "Hora", table.groupby("Fecha").cumcount() + 1)
    series = read(table.to_csv(index=False, sep=";").encode())
    same(series)


@pytest.mark.parametrize(
    "zone", ["Europe/London", "Europe/Athens", "America/Chicago", "Australia/Sydney"]
)
def test_clock_changes_elsewhere(read, zone):
    standard = min(pd.Timestamp(day, tz=zone).utcoffset() for day in ("2019-01-15", "2019-07-15"))
    clock = (TIMES - standard).tz_localize("UTC").tz_convert(zone).tz_localize(None)
    same(read(pd.DataFrame({"Time": clock, "kW": KW}).to_csv(index=False).encode()))


def test_a_step_that_changes_in_october(read):
    fine = pd.date_range("2019-10-01", "2020", freq="15min", inclusive="left")
    kwh = np.concatenate([KW[:6552], np.repeat(KW[6552:], 4) / 4])
    same(
        read(
            pd.DataFrame({"Time": TIMES[:6552].append(fine), "kWh": kwh})
            .to_csv(index=False)
            .encode()
        )
    )


def test_twelve_months_from_july_are_arranged_by_calendar(read):
    times = pd.date_range("2018-07-01", periods=8760, freq="h")
    same(read(pd.DataFrame({"Time": times, "kW": np.roll(KW, -4344)}).to_csv(index=False).encode()))


@pytest.mark.parametrize(
    "values",
    [KW, np.insert(KW, 59 * 24, np.ones(24)), np.repeat(KW, 4), np.append(KW, KW.sum())],
    ids=["8760", "8784", "35040", "total"],
)
def test_a_bare_column(read, values):
    series = read([*map(str, values), "", ""], unit="kW")
    same(series)
    assert series.year is None


def test_whole_numbers_with_thousands_marks(read):
    same(
        read(lines("Zeit;kW", lambda t, v: f"{t:%d.%m.%Y %H:%M};" + f"{v:,.0f}".replace(",", "."))),
        KW.round(),
    )


def test_a_running_total_is_read_only_when_declared(read):
    text = pd.DataFrame({"Time": TIMES, "kWh": np.cumsum(KW) - KW}).to_csv(index=False).encode()
    with pytest.raises(InputError, match="cumulative = true"):
        read(text)
    assert read(text, cumulative=True).values[:-1] == pytest.approx(KW[:-1])


def test_one_of_several_series_in_a_long_table(read):
    parts = [
        pd.DataFrame({"Time": TIMES, "Area": area, "kW": KW + i}) for i, area in enumerate("AB")
    ]
    text = pd.concat(parts).to_csv(index=False).encode()
    with pytest.raises(InputError, match=r'where = \{ "Area"'):
        read(text)
    same(read(text, where={"area": "b"}), KW + 1)


def workbook(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "dd.mm.yyyy hh:mm"}) as book:
        fill(book)
    return out.getvalue()


def test_a_workbook_with_notes_a_title_and_a_total(read):
    def fill(book):
        book.add_worksheet("Notes").write("A1", "Exported in 2020")
        sheet = book.add_worksheet("Data")
        sheet.write("B2", "Heat meter")
        sheet.write_row("B4", ["Time", "Heat (MW)"])
        sheet.write_column("B5", [*TIMES.to_pydatetime(), "Total"])
        sheet.write_column("C5", [*(KW / 1000).round(3), 1])
        sheet.write("C9", -1)

    with pytest.raises(InputError, match="negative: row 9 "):
        read(workbook(fill))
    assert read(workbook(fill), negatives="zero").values[5:] == pytest.approx(KW[5:], abs=0.51)


def test_parquet_with_a_time_zone_in_its_index(read):
    index = TIMES.tz_localize("Etc/GMT-1").tz_convert("Europe/Rome")
    same(read(pd.DataFrame({"heat_kw": KW}, index=index).to_parquet()))


def test_utc_rows_move_to_the_site_s_clock_and_a_far_zone_s_do_not(read):
    utc = read(lines("Time,kW", lambda t, v: f"{t:%Y-%m-%dT%H:%M}Z,{v}"))
    same(utc.on_clock(2), np.roll(KW, 2))
    same(read(lines("Time,kW", lambda t, v: f"{t:%Y-%m-%dT%H:%M}-08:00,{v}")).on_clock(1))


def test_quarter_hours_can_be_kept(read):
    values = np.arange(35_040) % 7 + 1.0
    same(read(map(str, values), slot_minutes=15, unit="kW"), values)


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Q_Netz/MW", "MW"),
        ("HW_GJ", "GJ"),
        ("Heat (K W)", "kW"),
        ("heat_m_w", "MW"),
        ("Heat (kW h)", "kWh"),
        ("Load (kWh/h)", "kWh/h"),
        ("heat MWth", "MW"),
        ("ImbalanceMWh", "MWh"),
        ("Energy [kWh/15min]", "kWh"),
        ("Strompr.€/MWh", "EUR/MWh"),
        ("price_eur_per_mwh", "EUR/MWh"),
        ("Preis in ct/kWh", "ct/kWh"),
        ("SpotPriceDKK", "DKK"),
        ("UpDKK", "DKK"),
        ("UpEUR", "EUR"),
        ("price (cEUR/kWh)", "ct/kWh"),
        ("ctEUR/kWh", "ct/kWh"),
        ("Zone C EUR/MWh", "EUR/MWh"),
        ("CenaPLN_MWh", "PLN/MWh"),
        ("gCO2eq/kWh", "g/kWh"),
        ("Irradiance W/m2", ""),
        ("Power", None),
        ("Ciepło w sieci", None),
        ("Cena [zł/MWh]", "ZŁ/MWh"),
        ("P_Netz [MW]", "MW"),
    ],
)
def test_units_in_headers(header, name):
    assert getattr(unit_in(header), "name", None) == name


def bomb():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", b" " * 201_000_000)
    return out.getvalue()


def far_cell(book):
    sheet = book.add_worksheet()
    sheet.write("A1", 1)
    sheet.write("XFD1048576", 1)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"1" * 50_000_001, "limit of 50 MB"),
        (lambda: b"1\n" * 2_000_001, "limit is 2,000,000"),
        (lambda: b"1;" * 5000 + b"\n1;2\n" * 9, "limit is 1,000"),
        (bomb, "limit is 200 MB"),
        (lambda: workbook(far_cell), "the limit is"),
        (lambda: pd.DataFrame({"kW": np.zeros(2_000_001)}).to_parquet(), "limit is 2,000,000"),
        (lambda: b"", "empty"),
        (lambda: b"Time,kW\n", "no rows of numbers"),
        (lambda: b"PK\3\4 cut short", "damaged"),
        (lambda: b"PAR1 cut short", "damaged"),
        (
            lambda: saved(Way(), KW).replace(b"\n2019-02-01", b'\n"2019-02-01', 1),
            "row 746: a quotation",
        ),
    ],
)
def test_what_is_past_a_limit_or_is_no_table_is_refused(read, make, cause):
    with pytest.raises(InputError, match=cause):
        read(make())
