//! Reads back the SVG and the pages that the library writes.

use quick_xml::events::Event;
use serde_json::Value;

/// One element of an SVG file, with the text directly inside it.
pub struct Tag {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: String,
}

impl Tag {
    pub fn get(&self, name: &str) -> &str {
        self.attributes.iter().find(|entry| entry.0 == name).map_or("", |entry| &entry.1)
    }

    pub fn numbers(&self, name: &str) -> Vec<f64> {
        let words = self.get(name).split(|letter: char| !(letter.is_ascii_digit() || "-.".contains(letter)));
        words.filter_map(|word| word.parse().ok()).collect()
    }

    /// Of a path of straight pieces.
    pub fn length(&self) -> f64 {
        let of_run = |run: &str| {
            let numbers: Vec<f64> = run.split(['L', ' ']).map(|word| word.parse().unwrap()).collect();
            numbers.windows(4).step_by(2).map(|ends| (ends[2] - ends[0]).hypot(ends[3] - ends[1])).sum::<f64>()
        };
        self.get("d").split('M').skip(1).map(of_run).sum()
    }
}

/// Fails unless the file is well formed.
pub fn tags(svg: &str) -> Vec<Tag> {
    let (mut reader, mut tags) = (quick_xml::Reader::from_str(svg), Vec::<Tag>::new());
    let text = |bytes: &[u8]| String::from_utf8(bytes.into()).unwrap();
    let mut is_inside = false;
    loop {
        let event = reader.read_event().unwrap();
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let attributes = tag.attributes().map(Result::unwrap);
                let attributes = attributes.map(|own| (text(own.key.0), own.unescape_value().unwrap().into()));
                tags.push(Tag { name: text(tag.name().0), attributes: attributes.collect(), text: String::new() });
                is_inside = matches!(event, Event::Start(_));
            }
            Event::Text(words) if is_inside => tags.last_mut().unwrap().text += &words.decode().unwrap(),
            Event::GeneralRef(name) => tags.last_mut().unwrap().text.push(name.resolve_char_ref().unwrap().unwrap()),
            Event::End(_) => is_inside = false,
            Event::Eof => return tags,
            _ => {}
        }
    }
}

/// What a report's script is given.
pub fn page_data(html: &str) -> Value {
    serde_json::from_str(html.split_once("id=\"data\">").unwrap().1.split_once("</script>").unwrap().0).unwrap()
}
