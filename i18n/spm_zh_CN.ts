<TS version="2.1" language="zh_CN"><extra-note>Model-translated; no native speaker has checked it. 由模型翻译，未经母语者校对。</extra-note></TS>
