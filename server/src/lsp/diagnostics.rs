//! Findings as LSP diagnostics.

use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

use super::to_proto::Converter;
use crate::rules::{Finding, Severity, json};
use crate::text::quote::unnested;

/// More would only slow the editor down.
const MOST_SHOWN: usize = 1000;

/// How many diagnostics [`all`] makes of them.
pub fn count(findings: &[Finding]) -> usize {
    findings.len().min(MOST_SHOWN + 1)
}

pub fn all(converter: &Converter<'_>, findings: &[Finding]) -> Vec<Diagnostic> {
    if findings.len() <= MOST_SHOWN {
        return findings.iter().map(|finding| one(converter, finding)).collect();
    }
    let mut by_severity = Severity::ALL
        .into_iter()
        .flat_map(|severity| findings.iter().filter(move |finding| finding.severity == severity));
    let mut shown: Vec<Diagnostic> =
        by_severity.by_ref().take(MOST_SHOWN).map(|finding| one(converter, finding)).collect();
    shown.extend(by_severity.next().map(|first_hidden| Diagnostic {
        range: converter.range(first_hidden.span),
        severity: Some(DiagnosticSeverity::INFORMATION),
        code: Some(NumberOrString::String(json::LIMIT.id.to_string())),
        source: Some("speclens".to_owned()),
        message: format!(
            "{} more findings are not shown; `speclens check` prints them all",
            findings.len() - MOST_SHOWN
        ),
        ..Default::default()
    }));
    shown
}

pub fn one(converter: &Converter<'_>, finding: &Finding) -> Diagnostic {
    let related = finding.related.as_ref().and_then(|(location, what)| {
        Some(vec![DiagnosticRelatedInformation {
            location: converter.location(location)?,
            message: (*what).to_owned(),
        }])
    });
    Diagnostic {
        range: converter.range(finding.span),
        severity: Some(match finding.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(finding.rule.id.to_string())),
        source: Some("speclens".to_owned()),
        message: unnested(&finding.message),
        related_information: related,
        tags: finding.rule.is_unnecessary.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
