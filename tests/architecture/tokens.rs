//! Rust source as words and punctuation, without comments, literals or test code.

/// The tokens of `source` that the product is built from.
pub fn product_tokens(source: &str) -> Vec<&str> {
    const TEST_ONLY: [&str; 7] = ["#", "[", "cfg", "(", "test", ")", "]"];
    let all = tokens(source);
    let mut rest = all.as_slice();
    let mut kept = Vec::new();
    while let [first, others @ ..] = rest {
        if rest.starts_with(&TEST_ONLY) {
            rest = &rest[item_length(rest)..];
        } else {
            kept.push(*first);
            rest = others;
        }
    }
    kept
}

/// Whether a token is an identifier or a keyword.
pub fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// The number of tokens in the first item: up to its `;`, or to the end of its body.
pub fn item_length(tokens: &[&str]) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match *token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => return index,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        if depth == 0 && matches!(*token, ";" | "}") {
            return index + 1;
        }
    }
    tokens.len()
}

fn tokens(mut rest: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        if let Some(length) = comment_length(rest).or_else(|| literal_length(rest)) {
            rest = &rest[length..];
            continue;
        }
        let word_end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
        let length = match word_end.unwrap_or(rest.len()) {
            0 if rest.starts_with("::") => 2,
            0 => first.len_utf8(),
            length => length,
        };
        if !first.is_whitespace() {
            tokens.push(&rest[..length]);
        }
        rest = &rest[length..];
    }
    tokens
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        Some(text.find('\n').unwrap_or(text.len()))
    } else {
        Some(text.strip_prefix("/*")?.find("*/")? + 4)
    }
}

/// The length of the string or character that `text` starts with. A lifetime is neither.
fn literal_length(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix('r').or(text.strip_prefix("br")) {
        let quoted = raw.trim_start_matches('#');
        let close = format!("\"{}", &raw[..raw.len() - quoted.len()]);
        let (_, after) = quoted.strip_prefix('"')?.split_once(&close)?;
        return Some(text.len() - after.len());
    }
    let mut characters = text.char_indices();
    let (_, quote) = characters.next().filter(|(_, c)| matches!(c, '"' | '\''))?;
    if quote == '\'' && !text.starts_with("'\\") && text.chars().nth(2) != Some('\'') {
        return None;
    }
    while let Some((index, character)) = characters.next() {
        if character == quote {
            return Some(index + 1);
        } else if character == '\\' {
            characters.next();
        }
    }
    None
}
