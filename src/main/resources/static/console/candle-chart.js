// Draws candles above their volume with Apache ECharts, and steers the chart by keyboard.

import { roughly } from './format.js';

/** How many bars show on each side of one that a link leads to. */
const AROUND = 30;
const SMALLEST_VIEW = 10;

// The page lets no text be parsed as HTML. ECharts empties its container that way, so the empty text alone may pass.
globalThis.trustedTypes?.createPolicy('default', { createHTML: (text) => (text === '' ? text : null) });

let failedLoads = 0;

/** The library is a megabyte, so it loads with the first chart. A browser asks again only under another address. */
export const chartLibrary = () =>
  import('/webjars/echarts/dist/echarts.esm.min.js' + '#'.repeat(failedLoads)).catch(() => {
    failedLoads++;
    throw new Error('The code of the chart did not load.');
  });

export function candleChart(echarts, element, onPoint, signal) {
  const chart = echarts.init(element);
  const resizes = new ResizeObserver(() => chart.resize());
  let bars = [];
  let pointed = 0;

  /** Shows all bars, or those around the index `at`. Until it is cleared, a part that was zoomed in on stays. */
  function draw(newBars, at = -1) {
    const { startValue, endValue } = bars.length > 0 ? chart.getOption().dataZoom[0] : {};
    const zoomed = endValue - startValue < bars.length - 1;
    const last = newBars.length - 1;
    const [from, to] = zoomed ? [startValue, endValue] : at < 0 ? [0, last] : [at - AROUND, at + AROUND];
    bars = newBars;
    pointed = zoomed ? Math.min(pointed, last) : at < 0 ? last : at;
    chart.setOption(optionsFor(bars, clamp(from, 0, last), clamp(to, 0, last)), { notMerge: true });
    onPoint(bars[pointed]);
  }

  function clear() {
    bars = [];
    chart.clear();
    onPoint();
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
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => draw(bars), { signal });
  resizes.observe(element);
  signal.addEventListener('abort', () => {
    resizes.disconnect();
    chart.dispose();
  });
  return { draw, clear };
}

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function optionsFor(bars, startValue, endValue) {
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
  const view = { xAxisIndex: [0, 1], startValue, endValue, minValueSpan: SMALLEST_VIEW };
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
