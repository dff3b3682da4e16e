//! The public items of a source file, with their signatures and their documentation.

use syn::spanned::Spanned;
use syn::{Attribute, FnArg, UseTree, Visibility};

/// As `table::Kind`, whose names these are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Function,
    Method,
    Variant,
    Type,
    Implementation,
}

pub struct Item {
    pub name: String,
    pub owner: String,
    pub kind: Kind,
    pub signature: String,
    /// The name and the type of each parameter but the receiver.
    pub parameters: Vec<(String, String)>,
    pub result: String,
    pub documentation: String,
}

fn written(node: &impl Spanned) -> String {
    let text = node.span().source_text().unwrap_or_default();
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace("( ", "(").replace(", )", ")")
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn is_hidden(attributes: &[Attribute]) -> bool {
    attributes
        .iter()
        .any(|attribute| attribute.path().is_ident("doc") && attribute.meta.require_list().is_ok())
}

/// The names that a crate's root exports under their own.
pub fn exported(source: &str) -> Vec<String> {
    fn names(tree: &UseTree) -> Vec<String> {
        match tree {
            UseTree::Path(path) => names(&path.tree),
            UseTree::Group(group) => group.items.iter().flat_map(names).collect(),
            UseTree::Name(name) => vec![name.ident.to_string()],
            UseTree::Rename(_) | UseTree::Glob(_) => Vec::new(),
        }
    }
    let exports = |item: &syn::Item| match item {
        syn::Item::Use(export) if is_public(&export.vis) => names(&export.tree),
        _ => Vec::new(),
    };
    syn::parse_file(source).unwrap().items.iter().flat_map(exports).collect()
}

/// `None` for what is hidden or has no documentation.
fn item(
    kind: Kind,
    owner: &str,
    name: &syn::Ident,
    signature: String,
    attributes: &[Attribute],
) -> Option<Item> {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => {
            Some(text.value().strip_prefix(' ').unwrap_or_default().to_owned())
        }
        _ => None,
    };
    let documentation = attributes
        .iter()
        .filter_map(line)
        .filter(|line| !line.starts_with("# "))
        .collect::<Vec<_>>()
        .join("\n");
    let (name, owner, parameters, result) = (name.to_string(), owner.into(), Vec::new(), String::new());
    (!documentation.is_empty() && !is_hidden(attributes)).then_some(Item {
        name,
        owner,
        kind,
        signature,
        parameters,
        result,
        documentation,
    })
}

fn function(owner: &str, signature: &syn::Signature, attributes: &[Attribute]) -> Option<Item> {
    let parameter = |input: &FnArg| match input {
        FnArg::Typed(typed) => {
            Some((written(&typed.pat).trim_start_matches("mut ").into(), written(&typed.ty)))
        }
        FnArg::Receiver(_) => None,
    };
    let kind = if signature.receiver().is_some() { Kind::Method } else { Kind::Function };
    Some(Item {
        parameters: signature.inputs.iter().filter_map(parameter).collect(),
        result: if let syn::ReturnType::Type(_, result) = &signature.output {
            written(result)
        } else {
            String::new()
        },
        ..item(kind, owner, &signature.ident, written(signature), attributes)?
    })
}

fn variant(owner: &str, variant: &syn::Variant) -> Option<Item> {
    let field = |field: &syn::Field| {
        (field.ident.as_ref().map_or("n".into(), ToString::to_string), written(&field.ty))
    };
    let name = variant.ident.to_string();
    let signature = if variant.fields.is_empty() { name } else { name + &written(&variant.fields) };
    Some(Item {
        parameters: variant.fields.iter().map(field).collect(),
        result: "Self".into(),
        ..item(Kind::Variant, owner, &variant.ident, signature, &variant.attrs)?
    })
}

fn implementation(block: &syn::ItemImpl) -> Vec<Option<Item>> {
    let owner = written(&block.self_ty).split('<').next().unwrap_or_default().to_owned();
    if let Some(name) = block.trait_.as_ref().and_then(|(_, path, _)| path.get_ident()) {
        let (signature, parameters, result, documentation) = Default::default();
        return vec![Some(Item {
            name: name.to_string(),
            owner,
            kind: Kind::Implementation,
            signature,
            parameters,
            result,
            documentation,
        })];
    }
    let member = |member: &syn::ImplItem| match member {
        syn::ImplItem::Fn(own) if is_public(&own.vis) && !is_hidden(&block.attrs) => {
            function(&owner, &own.sig, &own.attrs)
        }
        _ => None,
    };
    block.items.iter().map(member).collect()
}

pub fn of(source: &str) -> Vec<Item> {
    let items = |own: &syn::Item| match own {
        syn::Item::Fn(own) if is_public(&own.vis) => vec![function("", &own.sig, &own.attrs)],
        syn::Item::Struct(own) if is_public(&own.vis) => {
            vec![item(Kind::Type, "", &own.ident, format!("struct {}", own.ident), &own.attrs)]
        }
        syn::Item::Type(own) if is_public(&own.vis) => {
            vec![item(
                Kind::Type,
                "",
                &own.ident,
                format!("type {} = {}", own.ident, written(&own.ty)),
                &own.attrs,
            )]
        }
        syn::Item::Enum(own) if is_public(&own.vis) => {
            let variants = own.variants.iter().map(|each| variant(&own.ident.to_string(), each));
            [item(Kind::Type, "", &own.ident, format!("enum {}", own.ident), &own.attrs)]
                .into_iter()
                .chain(variants)
                .collect()
        }
        syn::Item::Trait(own) if is_public(&own.vis) => {
            let member = |member: &syn::TraitItem| {
                if let syn::TraitItem::Fn(each) = member {
                    function(&own.ident.to_string(), &each.sig, &each.attrs)
                } else {
                    None
                }
            };
            own.items.iter().map(member).collect()
        }
        syn::Item::Impl(block) => implementation(block),
        _ => Vec::new(),
    };
    syn::parse_file(source).unwrap().items.iter().flat_map(items).flatten().collect()
}
