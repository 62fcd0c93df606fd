//! The quick parsers accept nothing that the full ones refuse or read otherwise.

use concessions_formats::Parser;
use concessions_model::{Setting, SettingBuilder};

fn read(parser: Parser, text: &str) -> Option<Setting> {
    let mut setting = None;
    let mut build = |draft| {
        setting = SettingBuilder::from_draft(draft).build().ok();
        Ok(())
    };
    parser.read(text, &mut build).ok()?;
    setting
}

const JSON_SAMPLE: &str = concat!(
    r#" {"version":1, "name":"T","agents":[{"name":"A\n\u00e9é","controls":[{"name":"x","max":2.50E+1},"#,
    r#"{"max":null,"name":"y"}],"utility":{"\u0078":{"steps":[[1,-0],[20,"-1/3"],[3,-999999999999999999]]},"#,
    "\r\n\t",
    r#""y":{"quadratic":[0.5e-1,9223372036854775808]}}},{"name":"","utility":{"x":{"linear":[]}}}]} "#,
);

const RON_SAMPLE: &str = concat!(
    "// a remark\n",
    r#"Setting (version:1, name:Some("T"),agents:[Agent(name:"A\n\u{e9}é\"",controls:[(name:"x",max:2.50E+1,),"#,
    r#"(max:None,name:"y"),],utility:{"\x78":Steps([(1,-0),(20,"-1/3",),(3 /* * */,-999999999999999999)],),"#,
    "\r\n\t",
    r#""y":Quadratic(0.5e-1,9223372036854775808),}),(name:"",utility:{"x":linear([])})]) "#,
);

const JSON_SAMPLE_2: &str = concat!(
    r#"{"version":2,"unit":"t","agents":[{"name":"A","reserve":-1.5,"veto":false,"controls":[{"name":"x","#,
    r#""whole":true,"unit":"u"}],"utility":{"i":{"options":{"1":2}},"t":{"quadratic":[1,-1]}}}],"issues":"#,
    r#"[{"name":"i","options":["1","b"]}],"totals":[{"of":{"x":"1/2","i":{"options":{}}},"name":"t","min":null,"#,
    r#""max":9},{"name":"s","of":{"x":{"steps":[[1,1]]}}}],"baseline":{"outcome":{"i":"1","x":2e0}}}"#,
);

const RON_SAMPLE_2: &str = concat!(
    r#"(version:2,unit:"t",agents:[(name:"A",reserve:-1.5,veto:false,controls:[(name:"x",whole:true,unit:"u")],"#,
    r#"utility:{"i":Options({"1":2}),"t":Quadratic(1,-1)})],issues:[Issue(name:"i",options:["1","b",])],totals:"#,
    r#"[(of:{"x":"1/2","i":Options({})},name:"t",min:None,max:9),Total(name:"s",of:{"x":Steps([(1,1)])})],"#,
    r#"baseline:Outcome({"i":"1","x":2e0}))"#,
);

/// The sample with any one character changed, added or dropped, or cut short.
fn small_edits(sample: &str) -> impl Iterator<Item = String> {
    sample.char_indices().flat_map(|(at, old)| {
        let (before, after) = (&sample[..at], &sample[at + old.len_utf8()..]);
        let characters = "\0\u{1}\u{c}\n \"'\\/*#{}[](),:.+-_eE019nrxé".chars();
        let changes = characters.flat_map(move |c| [c.into(), format!("{c}{old}")]).chain([String::new()]);
        changes.map(move |change| format!("{before}{change}{after}")).chain([before.to_owned()])
    })
}

#[test]
fn it_agrees_with_serde_json_after_any_small_edit() {
    let samples = [JSON_SAMPLE, JSON_SAMPLE_2];
    assert!(samples.iter().all(|sample| read(Parser::QuickJson, sample).is_some()));
    for text in samples.into_iter().flat_map(small_edits) {
        assert_eq!(read(Parser::QuickJson, &text), read(Parser::Json, &text), "{text}");
    }
}

#[test]
fn what_it_accepts_after_any_small_edit_ron_reads_alike() {
    let samples = [RON_SAMPLE, RON_SAMPLE_2];
    assert!(samples.iter().all(|sample| read(Parser::QuickRon, sample).is_some()));
    for text in samples.into_iter().flat_map(small_edits) {
        if let Some(setting) = read(Parser::QuickRon, &text) {
            assert_eq!(read(Parser::Ron, &text), Some(setting), "{text}");
        }
    }
}

#[test]
fn written_ron_is_read_quickly() {
    for sample in [RON_SAMPLE, RON_SAMPLE_2] {
        let setting = read(Parser::Ron, sample).unwrap();
        assert_eq!(read(Parser::QuickRon, &setting.to_ron()), Some(setting));
    }
}
