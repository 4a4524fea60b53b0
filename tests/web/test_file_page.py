"""The reading keys that a file field offers."""

from playwright.sync_api import expect

from tests.inputs.series.made import MW, TIMES, lines


def dropped(page, path, rows):
    path.write_text("\n".join(rows), encoding="utf-8")
    page.get_by_role("button", name="Metered file").first.click()
    page.get_by_label("A heat load file").set_input_files(path)
    return page.locator(".preview:visible")


def test_one_of_several_series_is_chosen_from_a_list(form, tmp_path):
    rows = [*lines("time;Net no.;MW", TIMES, "north", MW), *lines("", TIMES, "south", 2 * MW)]
    preview = dropped(form, tmp_path / "nets.csv", rows)
    expect(preview).to_contain_text("several series")
    form.get_by_label("Rows with Net no.").select_option("south")
    expect(preview).to_contain_text(f"{2 * MW.sum() / 1000:.2f} GWh")


def test_columns_of_times_are_offered_where_the_rows_had_to_be_counted(form, tmp_path):
    rows = lines("a;b;c;MW", TIMES.month * 1.0, TIMES.day * 1.0, TIMES.hour, MW)
    rows[1:] = [rows[1 + hour * 7 % 8760] for hour in range(8760)]
    rows[1:] = [row.replace(".0;", ".00;") for row in rows[1:]]
    preview = dropped(form, tmp_path / "parts.csv", rows)
    form.locator('[name="heat.column"]').select_option("MW")
    expect(preview).to_contain_text("It has no times")
    for part, name in (("Month", "a"), ("Day", "b"), ("Hour", "c")):
        form.get_by_label(f"{part} column").select_option(name)
    expect(preview).to_contain_text(f"{MW.sum() / 1000:.2f} GWh")
    expect(preview).not_to_contain_text("It has no times")
