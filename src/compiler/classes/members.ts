import { ts } from '#analyser';
import { isSetByDefault, isUsed, soleConstruction } from './construction.js';
import type { Parameter, Property, Signature, TsType } from './model.js';
import { placeOf, placeOfName } from './program/places.js';
import { builtInName, documentationOf, hasModifier, isUnresolved } from './program/symbols.js';
import type { TypeReader, TypeSite } from './types.js';

export function pascalCase(text: string): string {
  const words = text.split(/[^\p{L}\p{N}$]+/u).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return words.join('').replace(/^(?=\p{N}|$)/u, '_');
}

export function propertiesOf(reader: TypeReader, type: ts.Type, owner: TypeSite): Map<string, Property> {
  const properties = new Map<string, Property>();
  for (const symbol of namedMembers(reader, type)) {
    // A class's own `#name` comes before that of its base.
    if (symbol.flags & ts.SymbolFlags.Method || properties.has(symbol.name)) continue;
    properties.set(symbol.name, propertyOf(reader, symbol, owner));
  }
  return properties;
}

function propertyOf(reader: TypeReader, symbol: ts.Symbol, owner: TypeSite): Property {
  const { name, flags } = symbol;
  const declarations = symbol.declarations ?? [];
  const declaration = declarations[0] ?? owner.declaration;
  const isAccessor = (flags & ts.SymbolFlags.Accessor) !== 0 && !declarations.some(ts.isPropertyDeclaration);
  const initializer = ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  let type: TsType | undefined;
  return {
    name,
    place: placeOfName(declaration),
    get documentation() {
      return documentationOf(reader.checker, symbol);
    },
    get type() {
      type ??= typeOfSymbol(reader, symbol, { name: owner.name + pascalCase(name), declaration });
      return type;
    },
    settable: !isAccessor || (flags & ts.SymbolFlags.SetAccessor) !== 0,
    gettable: !isAccessor || (flags & ts.SymbolFlags.GetAccessor) !== 0,
    get setterType() {
      const stated = declarations.find(ts.isSetAccessor)?.parameters[0]?.type;
      const given = declarations.find(ts.isGetAccessor)?.type;
      if (!isAccessor || !stated || !given || stated.getText() === given.getText()) return undefined;
      return reader.typeOf(reader.checker.getTypeFromTypeNode(stated), { name: owner.name, declaration });
    },
    isAccessor,
    isAutoAccessor: declarations.some(ts.isAutoAccessorPropertyDeclaration),
    isPublic: !name.startsWith('#') && !hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier),
    questionMark: (flags & ts.SymbolFlags.Optional) !== 0,
    initialText: initializer && ts.isStringLiteralLike(initializer) ? initializer.text : undefined,
    hasInitializer: declarations.some(
      (each) => (ts.isPropertyDeclaration(each) || ts.isParameter(each)) && (each.initializer ?? isSetByDefault(each)),
    ),
  };
}

/** A type that cannot be found swallows the rest of its union, which only the source still tells. */
function typeOfSymbol(reader: TypeReader, symbol: ts.Symbol, site: TypeSite): TsType {
  const found = reader.checker.getTypeOfSymbol(symbol);
  const { declaration } = site;
  const stated =
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertySignature(declaration) ||
    ts.isParameter(declaration) ||
    ts.isGetAccessor(declaration)
      ? declaration.type
      : undefined;
  // Without `strictNullChecks`, a field that starts as null and states no type is `any`.
  const isOpen = !stated && found.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined);
  const type = reader.typeOf(isOpen ? reader.checker.getAnyType() : found, site);
  if (!isUnresolved(found)) return type;
  const text = stated?.getText() ?? type.text;
  const optional = (symbol.flags & ts.SymbolFlags.Optional) !== 0 || /\|\s*undefined\b/.test(text);
  return { text, optional, nullable: /\|\s*null\b/.test(text), alternatives: type.alternatives };
}

/** Methods, and properties that hold a function. */
export function methodsOf(reader: TypeReader, type: ts.Type): Map<string, Signature> {
  const { checker } = reader;
  const methods = new Map<string, Signature>();
  for (const symbol of namedMembers(reader, type)) {
    if (symbol.flags & (ts.SymbolFlags.Accessor | ts.SymbolFlags.Prototype) || methods.has(symbol.name)) continue;
    const signature = callSignatureOf(reader, symbol, checker.getTypeOfSymbol(symbol));
    if (signature) methods.set(symbol.name, signature);
  }
  return methods;
}

export function callSignatureOf(reader: TypeReader, symbol: ts.Symbol, type: ts.Type): Signature | undefined {
  const signature = fullest(type.getNonNullableType().getCallSignatures());
  const declaration = symbol.valueDeclaration ?? signature?.declaration;
  return signature && declaration && signatureOf(reader, signature, symbol.name, declaration);
}

export function constructorOf(reader: TypeReader, statics: ts.Type, instance: ts.Type): Signature | undefined {
  const signature = fullest(statics.getConstructSignatures());
  if (!signature?.declaration) return undefined;
  const declared = signatureOf(reader, signature, 'constructor', signature.declaration);
  if (!signature.typeParameters) return declared;
  // For `Page<Item>`, a parameter that is declared like a property has that property's filled-in type.
  const parameters = declared.parameters.map((parameter, index) => {
    const symbol = signature.parameters[index];
    const generic = symbol && signature.getReturnType().getProperty(symbol.name);
    const filled = symbol && instance.getProperty(symbol.name);
    const { checker } = reader;
    if (!generic || !filled?.valueDeclaration || checker.getTypeOfSymbol(generic) !== checker.getTypeOfSymbol(symbol))
      return parameter;
    return {
      ...parameter,
      type: typeOfSymbol(reader, filled, { name: pascalCase(symbol.name), declaration: filled.valueDeclaration }),
    };
  });
  return { ...declared, parameters };
}

/** The overload with the most parameters. */
function fullest(signatures: readonly ts.Signature[]): ts.Signature | undefined {
  return signatures.toSorted((a, b) => b.parameters.length - a.parameters.length)[0];
}

function signatureOf(
  reader: TypeReader,
  signature: ts.Signature,
  name: string,
  declaration: ts.Declaration,
): Signature {
  const { checker } = reader;
  const keyword = ts.isConstructorDeclaration(declaration)
    ? declaration.getChildren().find((child) => child.kind === ts.SyntaxKind.ConstructorKeyword)
    : undefined;
  let parameters: readonly Parameter[] | undefined;
  return {
    name,
    place: keyword ? placeOf(keyword) : placeOfName(declaration),
    get documentation() {
      return documentationOf(checker, signature);
    },
    isPublic: !name.startsWith('#') && !hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier),
    get parameters() {
      parameters ??= signature.parameters.map((symbol) => parameterOf(reader, symbol, { name, declaration }));
      return parameters;
    },
    optional: 'questionToken' in declaration && declaration.questionToken !== undefined,
    get constructs() {
      const made = soleConstruction(signature.declaration);
      const [only] = made ? reader.typeOf(checker.getTypeAtLocation(made), { name, declaration }).alternatives : [];
      return only?.kind === 'object' ? only.info : undefined;
    },
    get async() {
      return builtInName(signature.getReturnType().symbol) === 'Promise';
    },
    get returns() {
      const type = signature.getReturnType();
      return reader.typeOf(checker.getAwaitedType(type) ?? type, { name: `${pascalCase(name)}Result`, declaration });
    },
  };
}

function parameterOf(reader: TypeReader, symbol: ts.Symbol, method: TypeSite): Parameter {
  const node = symbol.declarations?.find(ts.isParameter);
  const name = node && !ts.isIdentifier(node.name) ? '' : symbol.name;
  const declaration = node ?? method.declaration;
  return {
    name,
    place: placeOfName(declaration),
    type: typeOfSymbol(reader, symbol, { name: pascalCase(`${method.name} ${name || 'options'}`), declaration }),
    optional: !!(node?.questionToken ?? node?.initializer ?? node?.dotDotDotToken),
    unused: node && !isUsed(node),
  };
}

/** Leaves out members whose key is a symbol, and the `#private` that stands for hidden ones in a declaration file. */
function namedMembers(reader: TypeReader, type: ts.Type): ts.Symbol[] {
  const isMarker = ({ name, valueDeclaration }: ts.Symbol) =>
    name === '#private' && valueDeclaration?.getSourceFile().isDeclarationFile;
  return reader.checker
    .getPropertiesOfType(type)
    .filter((symbol) => !String(symbol.escapedName).startsWith('__@') && !isMarker(symbol));
}
