//! `curl` commands: their methods, URLs, bodies and responses.

use speclens::syntax::{self, Format, NodeId};

use super::{WRONG_STATUS, faulty, fenced, prefixed, summary, underlined};

/// Each call as "METHOD URL", with the `n` of its request after `>` and that of its response after `<`.
fn calls(page: &str) -> Vec<String> {
    let tree = syntax::read_str(page, Format::Markdown);
    let body = |sign: &str, id: Option<NodeId>| {
        id.map(|id| tree.node(id).get("n").unwrap())
            .map(|n| format!(" {sign}{}", n.as_str().unwrap_or(n.source())))
    };
    let describe = |call: &syntax::Call| {
        let bodies = [body(">", call.request), body("<", call.response)].map(Option::unwrap_or_default);
        format!("{} {}{}", call.method, call.url, bodies.concat())
    };
    tree.calls().iter().map(describe).collect()
}

#[test]
fn a_command_is_read_as_curl_would() {
    for (command, expected) in [
        ("curl https://a.example/x", "GET https://a.example/x"),
        (
            "$ curl -sSX put 'https://a.example/x?a=1&b=2' -d'{\"n\": 1}'",
            "PUT https://a.example/x?a=1&b=2 >1",
        ),
        ("curl -H 'Accept: a/b' --json '{\"n\": 1}' $HOST/x", "POST $HOST/x >1"),
        (
            "curl --request=PATCH \\\n  --url \"${HOST}/x\" \\\n  --data-raw '{\n \"n\": 1\n}'",
            "PATCH ${HOST}/x >1",
        ),
        ("curl -o out/a.json -u a:b/c localhost/x -G -d a=1", "GET localhost/x?a=1"),
        ("curl -G a/x?a=1 --data-urlencode 'b=c d' --url-query e=2", "GET a/x?a=1&b=c d&e=2"),
        ("if sudo TOKEN=x curl a/x", "GET a/x"),
        (r#"curl a/x -d "{\"a\": $((N+1)), \"b\": `date`, \"n\": 1}""#, "POST a/x >1"),
        ("curl -I localhost/x # -d '{}'", "HEAD localhost/x"),
        ("curl localhost -d '{\"n\": 1}'", "POST localhost >1"),
        ("curl <url> -d '{\"n\": 1}'", "POST <url> >1"),
        ("curl -d '{\"n\": 1}' YOUR_ENDPOINT", "POST YOUR_ENDPOINT >1"),
        ("curl.exe --max-redirs 3 a/x -d'{\"n\": 1}'", "POST a/x >1"),
        ("curl localhost/x -d @body.json", "POST localhost/x"),
        ("ID=$(curl localhost/x -d \"{\\\"n\\\": \\\"a \\$b\\\"}\")", "POST localhost/x >a $b"),
        (r#"curl localhost/x -d '{"n": "Bob'\''s"}'"#, "POST localhost/x >Bob's"),
        ("curl localhost/x -d '{ \\\n  \"n\": 1 \\\n}'", "POST localhost/x >1"),
        ("curl localhost/x -d @- <<'EOF'\n{\"n\": \"$a's\"}\nEOF", "POST localhost/x >$a's"),
        ("curl localhost/x --json @- << EOF | jq\n{\"n\": \"\\$a\"}\nEOF\necho done", "POST localhost/x >$a"),
    ] {
        for page in [fenced("sh", command), prefixed("> 1. ", ">    ", &fenced("", command))] {
            assert_eq!(calls(&page), [expected], "{page}");
            assert_eq!(calls(&page.replace('\n', "\r\n")), [expected], "{page}");
        }
    }
    for other in
        ["apt install curl /usr/bin", "curl --version", "curl is needed", "# curl localhost/x", "libcurl /x"]
    {
        assert_eq!(calls(&fenced("sh", other)), [""; 0], "{other}");
    }
}

#[test]
fn the_response_is_the_next_json_block_under_the_same_heading() {
    let (call, json) =
        (|path| fenced("sh", &format!("curl a/{path}")), |n| fenced("json", &format!("{{\"n\": {n}}}")));
    let page =
        [call("1"), "It gives:\n".to_owned(), json(1), json(2), call("2"), "# Next\n".to_owned(), json(3)];
    assert_eq!(calls(&page.concat()), ["GET a/1 <1", "GET a/2"]);
    assert_eq!(calls(&[call("1"), call("2"), json(1)].concat()), ["GET a/1", "GET a/2 <1"]);
    assert_eq!(
        calls(&[call("1 | jq ."), json(1), call("2 | jq .id"), json(2)].concat()),
        ["GET a/1 <1", "GET a/2"]
    );
}

#[test]
fn a_body_is_checked_in_place() {
    let page = prefixed("> ", "> ", &fenced("bash", &format!("curl localhost/x \\\n  -d '{}'", faulty())));
    assert_eq!(
        (summary(&page), underlined(&page)),
        (vec![WRONG_STATUS.to_owned()], vec!["\"Active\"".to_owned()])
    );
}

#[test]
fn what_a_variable_stands_for_is_not_judged() {
    let body =
        faulty().replace("2026-03-14T09:30:00Z", "'\"$NOW\"'").replace("\"data\": {}", "\"data\": '$DATA'");
    assert_eq!(summary(&fenced("sh", &format!("curl localhost/x -d '{body}'"))), [WRONG_STATUS]);
    let body = faulty().replace("2026-03-14T09:30:00Z", "$(date -u +%FT%TZ)");
    assert_eq!(summary(&fenced("sh", &format!("curl localhost/x -d @- <<END\n{body}\nEND"))), [WRONG_STATUS]);
}

#[test]
fn the_name_before_a_variable_is_judged() {
    let found = |data: &str| {
        let body = faulty().replace("\"data\": {}", &format!("\"data\": {data}"));
        summary(&fenced("sh", &format!("curl localhost/x -d '{body}'")))
    };
    assert_eq!(found(r#"{"ownerId": "'$OWNER'"}"#), [WRONG_STATUS, "envelope/data-id /data/ownerId"]);
    assert_eq!(found(r#"{"'$KIND'Id": "'$OWNER'"}"#), [WRONG_STATUS]);
}
