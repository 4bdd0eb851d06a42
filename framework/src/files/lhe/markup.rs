//! As much XML as an LHE file needs. An XML parser would refuse the many headers that are not well formed.

use crate::files::fields::Parsed;
use crate::files::lines::{Lines, truncated};

/// What encloses text that is no markup.
const IGNORED: [(&str, &str); 2] = [("<!--", "-->"), ("<![CDATA[", "]]>")];
/// `&` comes first, since the others bring it in.
const ENTITIES: [(&str, &str); 4] = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;")];

/// Text that may stand between tags.
pub(super) fn escape(text: &str) -> String {
    ENTITIES[..3].iter().fold(text.into(), |text, (plain, entity)| text.replace(plain, entity))
}

/// Text that may be the value of an attribute.
pub(super) fn escape_attribute(text: &str) -> String {
    escape(text).replace(ENTITIES[3].0, ENTITIES[3].1)
}

pub(super) fn unescape(text: &str) -> String {
    ENTITIES.iter().rev().fold(text.into(), |text, (plain, entity)| text.replace(entity, plain))
}

/// What follows the name, if `text` starts with the tag `name`.
fn after_name<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let rest = text.strip_prefix('<')?.strip_prefix(name)?;
    (rest.is_empty() || rest.starts_with(['>', '/', ' ', '\t', '\n'])).then_some(rest)
}

/// Moves past the next of the tags `names`, and returns its index. The text before it is added to `passed`,
/// without comments. The last name is the one that a truncated file is said to lack.
pub(super) fn pass_tag(lines: &mut Lines, names: &[&str], passed: &mut String) -> Parsed<usize> {
    let mut closing: Option<&str> = None;
    loop {
        if !lines.advance()? {
            return Err(truncated(&format!("<{}>", names[names.len() - 1])));
        }
        let mut rest = lines.line();
        loop {
            if let Some(end) = closing {
                let Some((_, after)) = rest.split_once(end) else { break };
                (rest, closing) = (after, None);
            }
            let (before, tag) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
            passed.push_str(before);
            if tag.is_empty() {
                break;
            }
            if let Some(index) = names.iter().position(|name| after_name(tag, name).is_some()) {
                let (_, after) = tag.split_once('>').ok_or("a tag lacks its `>`")?;
                lines.hold(lines.line().len() - after.len());
                return Ok(index);
            }
            closing = IGNORED.iter().find(|(start, _)| tag.starts_with(start)).map(|&(_, end)| end);
            if closing.is_none() {
                passed.push('<');
            }
            rest = &tag[1..];
        }
        passed.push('\n');
    }
}

/// Moves to the next line that is neither blank nor a comment.
pub(super) fn data_line<'a>(lines: &'a mut Lines, closing_tag: &str) -> Parsed<&'a str> {
    let mut in_comment = false;
    loop {
        let (start, end) = IGNORED[0];
        let line = lines.advance_towards(closing_tag)?.trim_start();
        if in_comment || line.starts_with(start) {
            in_comment = !line.contains(end);
        } else if line.starts_with('<') {
            return Err("a line of numbers is missing before this one".into());
        } else if !line.is_empty() && !line.starts_with('#') {
            return Ok(lines.line());
        }
    }
}

/// An element without others inside it.
pub(super) struct Element<'a> {
    attributes: &'a str,
    pub text: &'a str,
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let mut rest = self.attributes;
        loop {
            let (key, value) = rest.split_once('=')?;
            let value = value.trim_start();
            let quote = value.chars().next().filter(|quote| ['"', '\''].contains(quote))?;
            let (value, after) = value[1..].split_once(quote)?;
            if key.trim() == name {
                return Some(value);
            }
            rest = after;
        }
    }
}

/// The elements called `name` in `text`.
pub(super) fn elements<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = Element<'a>> {
    text.split('<').skip(1).filter_map(move |piece| {
        let (attributes, text) = piece.strip_prefix(name)?.split_once('>')?;
        (attributes.is_empty() || attributes.starts_with(char::is_whitespace))
            .then_some(Element { attributes, text })
    })
}
