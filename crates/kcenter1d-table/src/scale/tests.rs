use geom::{Exact, Number};

use super::*;

fn exact(text: &str) -> Exact {
    text.parse().unwrap()
}

fn dates(decimals: u32, timed: bool, zoned: bool) -> Scale {
    Scale::new(decimals, Notation::Dates(Dates { timed, zoned }))
}

fn chainage(decimals: u32, prefix: &str, before: usize, after: usize) -> Scale {
    let chainage = Chainage {
        prefix: prefix.into(),
        before,
        after,
    };
    Scale::new(decimals, Notation::Chainage(chainage))
}

#[test]
fn ticks_and_units_turn_into_each_other_exactly() {
    let cents = Scale::new(2, Notation::Plain);
    assert_eq!(cents.to_units(exact("1135")), exact("227/20"));
    assert_eq!(cents.to_ticks(&exact("1/3")), exact("100/3"));
    assert_eq!(cents.whole_ticks(&exact("-1/4")), Some((-25).into()));
    assert_eq!(cents.whole_ticks(&exact("1/8")), None);
    assert_eq!(cents.digits((-5).into()), "-0.05");
    assert_eq!(cents.digits(1200.into()), "12");
    assert_eq!(cents.digits(u64::MAX.into()), "184467440737095516.15");
    assert_eq!(Scale::default().digits(0.1.into()), "0.1");
    assert_eq!(cents.text(&exact("1")), None);
}

#[test]
fn positions_are_written_as_their_column_has_them() {
    for (scale, units, text) in [
        (dates(0, false, false), "1709251200", "2024-03-01"),
        (dates(0, false, false), "-43200", "1969-12-31T12:00:00"),
        (dates(0, true, true), "0", "1970-01-01T00:00:00Z"),
        (dates(0, true, false), "-1/4", "1969-12-31T23:59:59.75"),
        (
            dates(9, true, false),
            "5127840000000000004/3000000000",
            "2024-03-01T08:00:00.000000001",
        ),
        (Scale::new(0, Notation::Clock), "61/2", "00:00:30.5"),
        (chainage(0, "", 3, 3), "2050", "002+050"),
        (chainage(1, "STA ", 1, 2), "-2451/4", "STA -6+12.75"),
    ] {
        assert_eq!(scale.text(&exact(units)).unwrap(), text);
    }
    let texts = |scale: Scale, units: [&str; 2]| scale.texts(&units.map(exact)).unwrap();
    assert_eq!(
        texts(dates(0, false, false), ["0", "100/3"]),
        ["1970-01-01 00:00:00", "1970-01-01 00:00:33"]
    );
    assert_eq!(
        texts(chainage(0, "K", 1, 3), ["12000", "100/3"]),
        ["K12+000.0", "K0+033.3"]
    );
}

#[test]
fn an_axis_is_marked_at_round_dates() {
    let marks = |scale: Scale, low: i64, high: i64| {
        let Marks { marks, caption } = scale.marks(Number::from(low), high.into(), 4).unwrap();
        let labels: Vec<_> = marks.into_iter().map(|(_, label)| label).collect();
        format!("{} ({caption})", labels.join("|"))
    };
    let days = || dates(0, false, false);
    assert_eq!(marks(days(), DAY, 1500 * DAY), "1971|1972|1973|1974 ()");
    assert_eq!(
        marks(days(), -40 * DAY, 40 * DAY),
        "1969-12|1970-01|1970-02 ()"
    );
    assert_eq!(marks(days(), 0, 17 * DAY), "1970-01-05|1970-01-12 ()");
    assert_eq!(marks(days(), 0, 0), "1970-01-01 ()");
    assert_eq!(
        marks(dates(0, true, true), 100, 2000),
        "00:10|00:20|00:30 (1970-01-01, UTC)"
    );
    assert_eq!(
        marks(dates(3, true, false), 990, 1012),
        "00:00:00.99|00:00:01.00|00:00:01.01 (1970-01-01)"
    );
    assert_eq!(
        marks(chainage(0, "", 1, 3), 250, 4750),
        "1+000|2+000|3+000|4+000 ()"
    );
}

#[test]
fn a_duration_is_written_as_it_is_read() {
    for (seconds, text) in [
        (0.0, "0s"),
        (900.0, "15m"),
        (184_801.0, "2d 3h 20m 1s"),
        (61.5, "1m 1.5s"),
        (0.25, "250ms"),
        (1.5e-9, "1.5ns"),
        (5e-10, "5e-10s"),
    ] {
        assert_eq!(duration(seconds), text);
        assert_eq!(
            text.parse::<Limit>().unwrap().value(false).to_f64(),
            seconds
        );
    }
    assert_eq!(duration(59.99999999), "1m");
}

#[test]
fn a_limit_has_a_value_as_a_float_and_as_written() {
    for (text, rounded, written, is_short) in [
        ("0.1", 0.1, "1/10", true),
        ("12e-1", 1.2, "6/5", true),
        ("3000", 3000.0, "3000", true),
        (
            "0.10000000000000001",
            0.1,
            "10000000000000001/100000000000000000",
            false,
        ),
        ("1/4", 0.25, "1/4", false),
        ("1.5h", 5400.0, "5400", true),
        ("1w2d", 777_600.0, "777600", true),
    ] {
        let limit: Limit = text.parse().unwrap();
        assert_eq!(*limit.value(false), Exact::new(rounded).unwrap(), "{text}");
        assert_eq!(*limit.value(true), exact(written), "{text}");
        assert_eq!(limit.is_short_decimal(), is_short, "{text}");
    }
    for text in [
        "", "-1", "-1h", "1h-5m", "inf", "1e999", "nan s", "5m2h", "1y", "1/0",
    ] {
        assert!(text.parse::<Limit>().is_err(), "{text}");
    }
}
