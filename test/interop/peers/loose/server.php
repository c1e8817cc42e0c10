<?php

// Compares what it gets in an xs:anyType with its own value, and returns that value.

function sample(): array
{
    return [
        'sku' => '007',
        'lines' => [['count' => 2, 'price' => 1.5, 'weight' => 2.0], ['count' => PHP_INT_MAX, 'note' => null]],
        7 => [[1, 2], [], [true, '', ' <å> ']],
        'texts' => ['a', 'b'],
    ];
}

function compare(mixed $given): array
{
    return ['isSame' => $given === sample(), 'sample' => sample()];
}

$server = new SoapServer(getenv('WSDL'));
$server->addFunction('compare');
$server->handle();
