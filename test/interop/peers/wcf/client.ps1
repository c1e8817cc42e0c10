# Makes the calls of calls.json with WCF, and writes their outcomes to outcomes.json.
$ErrorActionPreference = 'Stop'
$wcf = 'Primitives', 'Http' | ForEach-Object { Join-Path $PSHOME "System.ServiceModel.$_.dll" }
$framework = (Get-ChildItem (Join-Path $PSHOME 'ref') -Filter '*.dll').FullName
Add-Type -Path $wcf
Add-Type -Path (Join-Path $PSScriptRoot 'Client.cs') -ReferencedAssemblies ($wcf + $framework) -CompilerOptions '-nowarn:1701,1702'
$outcomes = Get-Content calls.json -Raw | ConvertFrom-Json | ForEach-Object { [Client]::Run([Call]$_) }
ConvertTo-Json @($outcomes) | Set-Content outcomes.json
