//! The reader's own tables and plots, and our LaTeX as text that reads back.

use padic_display::Notation;
use padic_display::prelude::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn saved(value: &impl Rich, name: &str) -> std::io::Result<String> {
    let folder = tempfile::tempdir()?;
    value.save(folder.path().join(name))?;
    std::fs::read_to_string(folder.path().join(name))
}

#[test]
fn a_list_of_tuples_is_a_table_whose_text_stays_text() -> Outcome {
    let q = Qp::new(5, 2)?;
    let rows = vec![(-1, q.int(7), "=<b>$"), (2, q.int(-1), "a,\"b\"")];
    assert_eq!(rows.plain_text(), r#"[(-1, ...12, "=<b>$"), (2, ...44, "a,\"b\"")]"#);
    assert_eq!((rows.html().matches("<tr").count(), rows.html().contains("<b>")), (2, false));
    let body = "-1,\"...12\",\"'=<b>$\"\r\n2,\"...44\",\"a,\"\"b\"\"\"\r\n";
    assert_eq!(saved(&rows, "rows.csv")?, body);
    let table = rows.headings(&["n", "$x_n$", "@note"])?;
    assert_eq!(saved(&table, "rows.csv")?, format!("\"n\",\"$x_n$\",\"'@note\"\r\n{body}"));
    assert!(
        saved(&table, "rows.tex")?.contains(r"n & \$x\_n\$ &") && table.html().matches("<th").count() == 3
    );
    assert_eq!(rows.headings(&["n"]).err().map(|error| error.kind()), Some("InvalidInput"));
    assert_eq!(
        (0_u64..).map(|n| (n, n)).headings(&["a", "b"]).err().map(|error| error.kind()),
        Some("TooLarge")
    );
    Ok(())
}

#[test]
fn a_file_has_every_row_and_every_digit() -> Outcome {
    let long = Qp::new(7, 20_000)?.int(2).sqrt()?;
    let rows: Vec<_> = (0..100).map(|n| (n, long.clone())).collect();
    assert!(rows.html().contains("66 rows left out") && rows.html().len() < 30_000);
    let csv = saved(&rows, "rows.csv")?;
    assert_eq!(csv.lines().nth(99), Some(format!("99,\"{long}\"").as_str()));
    assert_eq!(saved(&rows.headings(&["n", "x"])?, "rows.tex")?.matches("\\\\").count(), 101);
    Ok(())
}

#[test]
fn points_are_plotted_and_unknown_ones_counted() -> Outcome {
    let q = Qp::new(2, 4)?;
    let plot = (0..3).map(|n| (n, q.int(n).valuation())).plot().x_label("n");
    assert_eq!(
        plot.csv(),
        "\"curve\",\"n\",\"y\"\r\n\"curve 1\",0,\r\n\"curve 1\",1,0\r\n\"curve 1\",2,1\r\n"
    );
    assert!(plot.svg().contains("1 not drawn"));
    assert!(
        [(1, 2.5, 3)].plot().labels(&["a", "b"])?.plain_text().ends_with("a      (1, 2.5)\nb      (1, 3)")
    );
    assert!((1..9).map(|n| q.int(1 << n).norm()).plot().logarithmic().svg().contains("0.001"));
    Ok(())
}

#[test]
fn any_points_give_a_small_sound_figure() -> Outcome {
    let wild = [0.0, -1e-9, 1e-200, 1e299, -1e299, 1e18, 1e18 + 256.0, f64::NAN, f64::INFINITY];
    let mut plots = vec![Vec::<f64>::new().plot(), (0..1_000_000).map(|n: i64| n * n % 1009).plot()];
    plots.push((0..200_000).map(|n: i64| (n * n % 1009, n * 7919 % 1013)).plot());
    plots.extend(wild.iter().flat_map(|&a| wild.map(|b| [(a, b), (b, a)].plot())));
    for svg in plots.iter().flat_map(|plot| [plot.svg(), plot.logarithmic().svg()]) {
        roxmltree::Document::parse(&svg)?;
        assert!(svg.len() < 2_000_000 && !svg.contains("NaN") && !svg.contains("2147483647"));
    }
    Ok(())
}

#[test]
fn a_figure_has_paper_only_when_it_is_saved() -> Outcome {
    let plot = [1, 2].plot();
    let on_screen = plot.view(Notation::default()).bundle().pop().unwrap().1;
    assert!(on_screen.starts_with("<svg") && !on_screen.contains("<rect") && !on_screen.contains("#222222"));
    assert!(saved(&plot, "plot.svg")?.contains("fill=\"#FFFFFF\""));
    Ok(())
}

#[test]
fn our_latex_reads_back() -> Outcome {
    for p in [2, 7, 13, 10_007, (1_u64 << 61) - 1] {
        for (digits, numerator, denominator) in
            [(1, -1, 1), (3, 0, 1), (8, -5, 3), (9, 1, 3 * p), (4, p as i64, 3)]
        {
            let q = Qp::new(p, digits)?;
            let x = q.ratio(numerator, denominator)?;
            for text in [x.latex(), x.series().latex(), (&x / p / p / p / p).latex()] {
                let read = text.parse::<Padic>().map_err(|error| format!("{text}: {error}"))?;
                assert!(read.is_identical(&x) || read.is_identical(&(&x / p / p / p / p)), "{text}");
            }
            if p < 100 {
                let (code, periodic) =
                    (q.hensel_code(numerator, denominator)?, q.periodic(numerator, denominator)?);
                assert_eq!(
                    (q.parse_code(&code.latex())?, q.parse_periodic(&periodic.latex())?),
                    (code, periodic)
                );
            }
        }
    }
    // Where digits are left out, those below the gap are read.
    let long = Qp::new(7, 500)?.int(2).sqrt()?;
    for text in [long.latex(), long.series().latex()] {
        let read = text.parse::<Padic>()?;
        assert!(read == long && (20..=60).contains(&read.precision()));
    }
    let (f, a, n) = (poly("-x^12/3 + 2x - 1/2")?, matrix("[1, -2/3; 0, 4]")?, Zn::new(10, 6)?.int(-70));
    assert_eq!((poly(&f.latex())?, matrix(&a.latex())?), (f, a));
    assert_eq!(Zn::new(10, 1)?.parse(&n.latex())?.digits(), n.digits());
    Ok(())
}
