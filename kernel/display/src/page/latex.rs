//! LaTeX that pdflatex compiles with only `amsmath` and `amssymb`.

use super::{Block, Cell, Line, Mark, Role, Span, Table};

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
const SIGNS: &str = "±pm ×times ÷div ·cdot …ldots ⋯cdots ≤le ≥ge ≠ne ≡equiv ≈approx √surd ∞infty →to ←leftarrow ✓checkmark ✗times •bullet";

fn escape(text: &str) -> String {
    let named = |character: char| {
        GREEK.split(' ').chain(SIGNS.split(' ')).find_map(|entry| entry.strip_prefix(character))
    };
    let index_in = |digits: &str, character: char| digits.chars().position(|digit| digit == character);
    let escaped = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '^' | '~' => format!("\\{character}{{}}"),
        '<' | '>' | '|' => format!("${character}$"),
        // After `\\`, a bracket or a star would be read as its argument.
        '[' | ']' | '*' => format!("{{{character}}}"),
        '\\' => "$\\backslash$".into(),
        '"' => "''".into(),
        '−' => "$-$".into(),
        '′' => "$'$".into(),
        blank if blank.is_whitespace() || blank.is_control() => " ".into(),
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | 'Œ' | 'œ' => character.into(),
        _ if let Some(name) = named(character) => format!("$\\{name}$"),
        _ if let Some(digit) = index_in("⁰¹²³⁴⁵⁶⁷⁸⁹", character) => format!("$^{digit}$"),
        _ if let Some(digit) = index_in("₀₁₂₃₄₅₆₇₈₉", character) => format!("$_{digit}$"),
        'À'..='ÿ' if !"ÐðÞþ".contains(character) => character.into(),
        // pdflatex stops at a character that its fonts lack.
        other => format!("{{[}}U+{:04X}{{]}}", other as u32),
    };
    text.chars().map(escaped).collect()
}

fn span(span: &Span) -> String {
    match span {
        Span::Text(text) => escape(text),
        // A typed name may have letters of any script.
        Span::Math(math) => {
            let letter = |letter: char| {
                if letter.is_ascii() {
                    letter.into()
                } else {
                    format!("\\text{{{}}}", escape(&String::from(letter)))
                }
            };
            format!("${}$", math.chars().map(letter).collect::<String>())
        }
        Span::Digits(digits, mark) => {
            let digits = format!("\\texttt{{{}}}", escape(digits).replace(' ', "~"));
            match mark {
                Mark::Plain | Mark::Correct => digits,
                Mark::NewlyCorrect => format!("\\underline{{{digits}}}"),
                Mark::Wrong => format!("{{[}}\\textsl{{{digits}}}{{]}}"),
                Mark::Period => format!("$\\overline{{{digits}}}$"),
            }
        }
        Span::Matrix(rows) => {
            let body: Vec<String> = rows.iter().map(|row| row.join(" & ")).collect();
            format!(
                "$\\left(\\begin{{array}}{{{}}} {} \\end{{array}}\\right)$",
                "r".repeat(rows[0].len()),
                body.join(" \\\\ ")
            )
        }
    }
}

fn line(line: &Line) -> String {
    line.0.iter().map(span).collect()
}

fn table(rows: &Table) -> String {
    let cell = |cell: &Cell| {
        let (content, columns) = (line(&cell.line), cell.columns);
        match cell.role {
            Role::Head | Role::Number => content,
            Role::Label | Role::LeftHead => format!("\\multicolumn{{{columns}}}{{l}}{{{content}}}"),
            Role::Small => format!("\\multicolumn{{{columns}}}{{c}}{{\\tiny {content}}}"),
            Role::Digit | Role::Bare | Role::Total => format!("\\multicolumn{{{columns}}}{{c}}{{{content}}}"),
        }
    };
    let has = |row: &[Cell], role| row.iter().any(|cell| cell.role == role);
    let rule = |wanted: bool| if wanted { "\\hline\n" } else { "" };
    let row = |row: &Vec<Cell>| {
        format!(
            "{}{} \\\\\n{}",
            rule(has(row, Role::Total)),
            row.iter().map(cell).collect::<Vec<_>>().join(" & "),
            rule(has(row, Role::Head) || has(row, Role::LeftHead))
        )
    };
    let columns = rows.iter().map(|row| row.iter().map(|cell| cell.columns).sum()).max().unwrap_or(1);
    // A staircase is the widest table, and must fit the page of an article.
    let mut spans = rows.iter().flatten().flat_map(|cell| &cell.line.0);
    let size = if spans.any(|span| matches!(span, Span::Digits(..))) { "scriptsize" } else { "footnotesize" };
    format!(
        "{{\\{size}\\setlength{{\\tabcolsep}}{{2.5pt}}\\begin{{tabular}}{{{}}}\n{}\\end{{tabular}}}}",
        "r".repeat(columns),
        rows.iter().map(row).collect::<String>()
    )
}

pub(super) fn blocks(content: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Line(content) => line(content) + "\n",
        Block::Caption(content) => format!("{{\\small {}}}\n", line(content)),
        Block::Table(rows) => table(rows) + "\n",
        Block::Figure(figure) => blocks(&figure.in_words()),
        Block::Item(inner) => blocks(inner),
        Block::Slider(slider) => format!("{}\n\n{}", line(&slider.heading()), slider.frames[0].1.latex()),
    };
    content.iter().map(block).collect::<Vec<_>>().join("\n")
}
