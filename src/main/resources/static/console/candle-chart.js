// Draws candles above their volume with Apache ECharts, and steers the chart by keyboard.

import { roughly } from './format.js';

const FIRST_VIEW = 130;
const SMALLEST_VIEW = 10;

// The page lets no text be parsed as HTML. ECharts empties its container that way, so the empty text alone may pass.
globalThis.trustedTypes?.createPolicy('default', { createHTML: (text) => (text === '' ? text : null) });

/** Resolves to `{draw(bars, whole)}`. The library is a megabyte, so it loads with the first chart. */
export async function candleChart(element, onPoint, signal) {
  const echarts = await import('/webjars/echarts/dist/echarts.esm.min.js');
  signal.throwIfAborted();
  const chart = echarts.init(element);
  const resizes = new ResizeObserver(() => chart.resize());
  let bars = [];
  let pointed = 0;
  let firstView = FIRST_VIEW;

  function draw(newBars, whole) {
    bars = newBars;
    firstView = whole ? bars.length : FIRST_VIEW;
    pointed = Math.min(bars.length, firstView) - 1;
    chart.setOption(optionsFor(bars, firstView), { notMerge: true });
    onPoint(bars[pointed]);
  }

  /** Points at a bar, in a view that has been scaled and then moved as little as it takes. */
  function steer(index, scale = 1) {
    const last = bars.length - 1;
    const { startValue, endValue } = chart.getOption().dataZoom[0];
    const target = clamp(index, 0, last);
    const width = clamp(Math.round((endValue - startValue) * scale), SMALLEST_VIEW, last);
    const start = clamp(clamp(startValue, target - width, target), 0, last - width);
    chart.dispatchAction({ type: 'dataZoom', startValue: start, endValue: start + width });
    chart.dispatchAction({ type: 'updateAxisPointer', x: chart.convertToPixel({ xAxisIndex: 0 }, target), y: 100 });
    pointed = target;
    onPoint(bars[target]);
  }

  const keys = {
    ArrowLeft: () => steer(pointed - 1),
    ArrowRight: () => steer(pointed + 1),
    Home: () => steer(0),
    End: () => steer(bars.length - 1),
    '+': () => steer(pointed, 0.5),
    '=': () => steer(pointed, 0.5),
    '-': () => steer(pointed, 2),
  };
  element.addEventListener('keydown', (event) => {
    if (keys[event.key] && bars.length > 0 && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  chart.on('updateAxisPointer', ({ axesInfo }) => {
    pointed = axesInfo.find((axis) => axis.axisDim === 'x')?.value ?? pointed;
    onPoint(bars[pointed]);
  });
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => draw(bars, firstView === bars.length), { signal });
  resizes.observe(element);
  signal.addEventListener('abort', () => {
    resizes.disconnect();
    chart.dispose();
  });
  return { draw };
}

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function optionsFor(bars, firstView) {
  const style = getComputedStyle(document.body);
  const [up, down, warn, line, quiet] = ['good', 'bad', 'warn', 'line', 'quiet'].map((name) =>
    style.getPropertyValue(`--${name}`).trim(),
  );
  const sides = { left: 8, right: 64 };
  // Bars are categories, not times, so that nights and weekends leave no gaps.
  const time = {
    type: 'category',
    data: bars.map((bar) => bar.label),
    axisTick: { show: false },
    axisPointer: { show: true, triggerTooltip: false, label: { show: false }, lineStyle: { color: quiet } },
  };
  const axisLine = { lineStyle: { color: line } };
  const amount = { position: 'right', splitLine: axisLine };
  const view = { xAxisIndex: [0, 1], startValue: 0, endValue: firstView - 1, minValueSpan: SMALLEST_VIEW };
  const slider = { type: 'slider', bottom: 4, height: 22, borderColor: line, showDetail: false, brushSelect: false };
  return {
    animation: false,
    textStyle: { fontFamily: style.fontFamily, color: quiet },
    axisPointer: { link: [{ xAxisIndex: 'all' }] },
    grid: [
      { ...sides, top: 8, bottom: 140 },
      { ...sides, height: 60, bottom: 56 },
    ],
    xAxis: [
      { ...time, axisLine, axisLabel: { show: false } },
      { ...time, axisLine, gridIndex: 1, axisLabel: { color: quiet, showMinLabel: false, padding: [0, 16] } },
    ],
    yAxis: [
      { ...amount, scale: true, axisLabel: { color: quiet } },
      { ...amount, gridIndex: 1, splitNumber: 2, axisLabel: { color: quiet, formatter: (value) => roughly(value) } },
    ],
    dataZoom: [
      { ...view, ...sides, ...slider },
      { ...view, type: 'inside' },
    ],
    series: [
      {
        type: 'candlestick',
        data: bars.map((bar) => [bar.open, bar.close, bar.low, bar.high]),
        barMaxWidth: 24,
        itemStyle: { color: up, borderColor: up, color0: down, borderColor0: down },
        markLine: {
          silent: true,
          symbol: ['none', 'diamond'],
          label: { show: false },
          lineStyle: { color: warn, type: 'dashed' },
          data: bars.flatMap((bar, at) => (bar.findings ? [{ xAxis: at }] : [])),
        },
      },
      {
        type: 'bar',
        xAxisIndex: 1,
        yAxisIndex: 1,
        barMaxWidth: 24,
        data: bars.map((bar) => ({
          value: bar.volume,
          itemStyle: { color: bar.close < bar.open ? down : up, opacity: 0.45 },
        })),
      },
    ],
  };
}
