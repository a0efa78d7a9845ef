//! The table as a picture: the seconds of c2z and of the fastest peer, on a logarithmic axis.

use crate::table::Row;

const OURS: &str = "#0b62a4";
const THEIRS: &str = "#d1601d";
/// The axis runs over these powers of ten.
const DECADES: [i32; 2] = [-4, 2];
const LEFT: f64 = 150.0;
const DECADE_WIDTH: f64 = 90.0;
const TOP: usize = 50;
const ROW_HEIGHT: usize = 18;

fn place(seconds: f64) -> f64 {
    let [low, high] = DECADES.map(f64::from);
    (LEFT + DECADE_WIDTH * (seconds.log10().clamp(low, high) - low)).round()
}

fn text(x: f64, y: usize, anchor: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x}' y='{y}' dy='4' text-anchor='{anchor}'>{words}</text>\n")
}

fn dot(x: f64, y: usize, colour: &str, filled: bool) -> String {
    let fill = if filled { colour } else { "white" };
    format!("<circle cx='{x}' cy='{y}' r='4.5' fill='{fill}' stroke='{colour}' stroke-width='1.5'/>\n")
}

pub fn draw(rows: &[Row], peer_limit: f64) -> String {
    let bottom = TOP + ROW_HEIGHT * rows.len();
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 {0}' width='720' height='{0}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n<rect width='100%' height='100%' fill='white'/>\n",
        bottom + 25
    );
    let legend = [
        ("c2z, whole process", OURS, true),
        ("fastest peer", THEIRS, true),
        ("hollow: does not end", THEIRS, false),
    ];
    for (i, (words, colour, filled)) in legend.into_iter().enumerate() {
        let x = LEFT + 180.0 * i as f64;
        svg += &(dot(x, 18, colour, filled) + &text(x + 10.0, 18, "start", words));
    }
    for seconds in (DECADES[0]..=DECADES[1]).map(|power| 10f64.powi(power)) {
        let (x, label) = (
            place(seconds),
            if seconds < 1.0 { format!("{} ms", seconds * 1e3) } else { format!("{seconds} s") },
        );
        svg += &format!("<path d='M{x} {}V{bottom}' stroke='#ddd'/>\n", TOP - 10);
        svg += &text(x, bottom + 10, "middle", &label);
    }
    let ours = |row: &Row| row.ours.as_ref().map_or(f64::INFINITY, |ours| ours.whole_seconds);
    let mut rows: Vec<_> = rows.iter().collect();
    rows.sort_by(|a, b| ours(a).total_cmp(&ours(b)));
    for (row, y) in rows.into_iter().zip((TOP..).step_by(ROW_HEIGHT)) {
        let (from, to) = (place(ours(row)), place(row.peer.as_ref().map_or(peer_limit, |peer| peer.seconds)));
        svg += &text(LEFT - 12.0, y, "end", &row.name);
        svg += &format!("<path d='M{from} {y}H{to}' stroke='#999'/>\n");
        svg += &(dot(to, y, THEIRS, row.peer.is_some()) + &dot(from, y, OURS, row.ours.is_some()));
    }
    svg + "</svg>\n"
}
